// Finds out whether all keyword arguments for a parameter can be seen, which renaming it requires.
import { hasStarArgument, keywordArgument } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Call, Node } from "../syntax/tree.js";
import type { Document } from "./document.js";
import { forwardingCalls } from "./kwargs.js";
import { identityOf, type Meaning, type Names, type UserFunction, type Variable } from "./names.js";
import { nameOf } from "./navigation.js";
import { RenameRefusal, whereIs } from "./rename-refusal.js";
import { slotFor, slotsOf } from "./slots.js";

/**
 * Refuses if a call could pass the parameter by a keyword that is not written there, or would pass another.
 * @throws RenameRefusal
 */
export function refuseHiddenKeywords(
  names: Names,
  parameter: Variable,
  newName: string,
  files: readonly string[],
): void {
  const { name } = parameter.binding;
  const documents = files.flatMap((file) => names.workspace.document(file) ?? []);
  const refuse = (document: Document, node: Node, why: string): never => {
    throw new RenameRefusal(`${whereIs(document.place(node))} ${why}.`);
  };
  const takers = takersOf(names, parameter, documents);
  for (const taker of takers) {
    const { document, node } = taker;
    const isOwner = node === parameter.binding.scope.node;
    const other = slotsOf(names, taker).find((slot) => slot.name === newName && slot.byKeyword);
    if (other) refuse(document, node, `already takes a keyword \`${newName}\``);
    const key =
      isOwner || hasRun(names, document, forwardingCalls(taker))
        ? undefined
        : document.nodes.find(
            (each) => each.start > node.start && each.end <= node.end && isKeyCalled(names, document, each, name),
          );
    if (key) refuse(document, key, `may pass \`${name}\` on in \`**kwargs\`, under a key that lucifmt cannot follow`);
  }
  const takes = (meaning: Meaning | undefined): boolean =>
    meaning?.kind === "function" && takers.some(({ node }) => node === meaning.node);
  // A function's own `**kwargs` never holds one of its parameters, but a wrapper's `**kwargs` may.
  const forwarding = new Set(
    takers.filter(({ node }) => node !== parameter.binding.scope.node).flatMap(forwardingCalls),
  );
  const { escapes, fieldNames } = reachOf(names, documents, takes);
  for (const document of documents) {
    for (const call of document.nodes.filter((node) => node.kind === "Call")) {
      const unpacks = hasStarArgument(call, "**");
      if (!unpacks && !keywordArgument(call, name) && !keywordArgument(call, newName)) continue;
      const callee = names.meaningOf(document, call.callee);
      if (takes(callee) && keywordArgument(call, newName)) refuse(document, call, `already passes \`${newName}\``);
      if (hasRun(names, document, [call])) continue;
      if (takes(callee) && unpacks && !forwarding.has(call) && !fillsOtherwise(names, call, callee, name))
        refuse(document, call, `may pass \`${name}\` through \`**\`, from a dict that lucifmt cannot follow`);
      const mayBeOurs = !callee && (escapes || (call.callee.kind === "Dot" && fieldNames.has(call.callee.member)));
      if (mayBeOurs && (unpacks || keywordArgument(call, name)))
        refuse(document, call, `may pass \`${name}\`, and lucifmt cannot tell which function it calls`);
      const shared =
        forwarding.has(call) &&
        !takes(callee) &&
        (!callee || slotsOf(names, callee).some((slot) => slot.name === name || slot.name === "**kwargs"));
      if (shared) refuse(document, call, `gets the same \`**kwargs\`, and may need the keyword \`${name}\``);
    }
  }
}

/** What such calls pass is left to the evaluation that checks each rename. */
function hasRun({ declared }: Names, { file }: Document, calls: readonly Call[]): boolean {
  return declared.isWhole && calls.every(({ callee }) => declared.calleesAt(file, callee).length > 0);
}

/** Whether a node may make a key of a dict: a string, or a keyword of `dict`, `update` or another unknown function. */
function isKeyCalled(names: Names, document: Document, node: Node, name: string): boolean {
  if (node.kind === "String") return stringValue(node) === name;
  return (
    node.kind === "KeywordArgument" && node.keyword.name === name && !names.entityOf(document, { node: node.keyword })
  );
}

/** If a call passes the parameter explicitly, the dict that it unpacks cannot hold it too. */
function fillsOtherwise(names: Names, call: Call, callee: Meaning | undefined, name: string): boolean {
  const slots = slotsOf(names, callee);
  return call.args.some((argument) => slotFor(slots, call, argument)?.name === name);
}

/** The function of a parameter, and the wrappers that pass it on in `**kwargs`. */
function takersOf(names: Names, parameter: Variable, documents: readonly Document[]): UserFunction[] {
  const identity = identityOf(parameter);
  return documents.flatMap((document) =>
    document.nodes
      .filter((node) => node.kind === "Def" || node.kind === "Lambda")
      .map((node): UserFunction => ({ kind: "function", document, node }))
      .filter((each) => slotsOf(names, each).some(({ entity }) => entity && identityOf(entity) === identity)),
  );
}

/** Whether one of some functions is handed to code that is not followed, and the fields of structs that hold one. */
function reachOf(
  names: Names,
  documents: readonly Document[],
  isOurs: (meaning: Meaning | undefined) => boolean,
): { escapes: boolean; fieldNames: Set<string> } {
  const reach = { escapes: false, fieldNames: new Set<string>() };
  for (const document of documents) {
    const values = [
      ...document.scopes.mentions.map(({ name }) => name),
      ...document.nodes.filter((node) => node.kind === "Dot" || node.kind === "Lambda"),
    ];
    for (const value of values.filter((each) => isOurs(names.meaningOf(document, each)))) {
      const parent = document.parentOf(value);
      const holder =
        parent?.kind === "KeywordArgument"
          ? parent.keyword
          : parent?.kind === "Assignment" && parent.target.kind === "Name"
            ? parent.target
            : undefined;
      const entity = holder && names.entityOf(document, { node: holder });
      if (entity?.kind === "field") reach.fieldNames.add(nameOf(entity));
      const isCalled = parent?.kind === "Call" && parent.callee === value;
      reach.escapes ||= !isCalled && !isOurs(names.meaningOfEntity(entity));
    }
  }
  return reach;
}
