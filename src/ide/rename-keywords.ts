// Finds out whether all keyword arguments for a parameter can be seen, which renaming it requires.
import { calledName, contentSpan, encloses, hasStarArgument, keywordArgument } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Call, Node, NodeKind } from "../syntax/tree.js";
import type { Document, Passage } from "./document.js";
import { callsFedBy, forwardingCalls, keysIn, returnsKwargs, textOfKey } from "./kwargs.js";
import { identityOf, type Meaning, type Names, type UserFunction, type Variable } from "./names.js";
import { nameOf } from "./navigation.js";
import { RenameRefusal, whereIs } from "./rename-refusal.js";
import { slotFor, slotsOf } from "./slots.js";

/**
 * The keys under which wrappers read and write a parameter in their `**kwargs`. It refuses if a call could pass the
 * parameter by a keyword that is not written there, or would pass another.
 * @throws RenameRefusal
 */
export function keysOfParameter(
  names: Names,
  parameter: Variable,
  newName: string,
  files: readonly string[],
): Passage[] {
  const { name } = parameter.binding;
  const documents = files.flatMap((file) => names.workspace.document(file) ?? []);
  const direct = takersOf(names, parameter, documents);
  const takers = [...direct, ...helpersOf(names, direct, documents, name)];
  for (const taker of takers)
    if (slotsOf(names, taker).some((slot) => slot.name === newName && slot.byKeyword))
      refuse(taker.document, taker.node, `already takes a keyword \`${newName}\``);

  // A function's own `**kwargs` never holds one of its parameters, but a wrapper's `**kwargs` may.
  const wrappers = takers.filter(({ node }) => node !== parameter.binding.scope.node);
  const isTrialEnough = !wrappers.some(mayStopShort);
  const keys = wrappers.flatMap((wrapper) => {
    const { document, node } = wrapper;
    const own = keysIn(wrapper).filter((key) => textOfKey(key) === name);
    const isStray = (each: Node): boolean =>
      encloses(node, each) && !own.some((key) => key === each) && isKeyCalled(names, document, each, name);
    const stray =
      isTrialEnough && hasRun(names, document, forwardingCalls(wrapper)) ? undefined : document.nodes.find(isStray);
    if (stray)
      refuse(document, stray, `may pass \`${name}\` on in \`**kwargs\`, under a key that lucifmt cannot follow`);
    return own.map((key) => document.place(key.kind === "String" ? contentSpan(key) : key.keyword));
  });
  refuseHiddenKeywords(names, documents, { name, newName, takers, wrappers, isTrialEnough });
  return keys;
}

interface Renaming {
  readonly name: string;
  readonly newName: string;
  /** The function of the parameter, and its wrappers. */
  readonly takers: readonly UserFunction[];
  readonly wrappers: readonly UserFunction[];
  /** Whether each keyword of a call that has run gets to the parameter, so that evaluating the rename shows a missed one. */
  readonly isTrialEnough: boolean;
}

function refuseHiddenKeywords(names: Names, documents: readonly Document[], renaming: Renaming): void {
  const { name, newName, takers, wrappers, isTrialEnough } = renaming;
  const takes = (meaning: Meaning | undefined): boolean =>
    meaning?.kind === "function" && takers.some(({ node }) => node === meaning.node);
  // In `f(**helper(**kwargs))`, both calls get the wrapper's keywords.
  const direct = new Set<Node>(wrappers.flatMap(forwardingCalls));
  const forwards = (document: Document, call: Call): boolean =>
    direct.has(call) ||
    call.args.some(
      (each) =>
        each.kind === "StarArgument" &&
        each.value.kind === "Call" &&
        direct.has(each.value) &&
        takes(names.meaningOf(document, each.value.callee)),
    );
  const { escapes, fieldNames } = reachOf(names, documents, takes);
  const followed = new Set<Node>(wrappers.flatMap(keysIn));
  const hasLooseKey = documents.some((document) =>
    document.nodes.some(
      (node) => isKeyCalled(names, document, node, name) && makesKey(document, node) && !followed.has(node),
    ),
  );

  for (const document of documents) {
    for (const call of document.nodes.filter((node) => node.kind === "Call")) {
      const unpacks = hasStarArgument(call, "**");
      if (!unpacks && !keywordArgument(call, name) && !keywordArgument(call, newName)) continue;
      const callee = names.meaningOf(document, call.callee);
      if (takes(callee) && keywordArgument(call, newName)) refuse(document, call, `already passes \`${newName}\``);
      const didRun = hasRun(names, document, [call]);
      if (didRun && isTrialEnough) continue;

      const mayHoldKey = unpacks && (!didRun || hasLooseKey);
      if (takes(callee) && mayHoldKey && !forwards(document, call) && !fillsOtherwise(names, call, callee, name))
        refuse(document, call, `may pass \`${name}\` through \`**\`, from a dict that lucifmt cannot follow`);
      const mayReachOurs = escapes || (call.callee.kind === "Dot" && fieldNames.has(call.callee.member));
      const mayBeOurs = !callee && (didRun ? names.calleesOf(document, call).some(takes) : mayReachOurs);
      if (mayBeOurs && (mayHoldKey || keywordArgument(call, name)))
        refuse(document, call, `may pass \`${name}\`, and lucifmt cannot tell which function it calls`);
      const mayTakeIt = (): boolean =>
        !callee || slotsOf(names, callee).some((slot) => slot.name === name || slot.name === "**kwargs");
      if (forwards(document, call) && !takes(callee) && mayTakeIt())
        refuse(document, call, `gets the same \`**kwargs\`, and may need the keyword \`${name}\``);
    }
  }
}

function refuse(document: Document, node: Node, why: string): never {
  throw new RenameRefusal(`${whereIs(document.place(node))} ${why}.`);
}

function hasRun({ declared }: Names, { file }: Document, calls: readonly Call[]): boolean {
  return declared.isWhole && calls.every(({ callee }) => declared.calleesAt(file, callee).length > 0);
}

/** Whether a wrapper can return without passing its keywords on. */
function mayStopShort(wrapper: UserFunction): boolean {
  const { document, node } = wrapper;
  const inside = document.nodes.filter((each) => encloses(node, each));
  return callsFedBy(wrapper).some((call) =>
    inside.some((each) =>
      each.kind === "Return" ? each.end <= call.start : BRANCHING.includes(each.kind) && encloses(each, call),
    ),
  );
}

const BRANCHING: readonly NodeKind[] = ["If", "Conditional", "For", "Comprehension"];

/** Whether a string or keyword is put into a dict as a key. */
function makesKey(document: Document, node: Node): boolean {
  const parent = document.parentOf(node);
  if (parent?.kind === "DictEntry") return parent.key === node;
  if (parent?.kind === "Index") return document.parentOf(parent)?.kind === "Assignment";
  if (parent?.kind !== "Call") return false;
  const method = parent.callee.kind === "Dot" ? parent.callee.member : calledName(parent);
  return node.kind === "String" ? method === "setdefault" : method === "dict" || method === "update";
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

/** The functions that fill in the `**kwargs` of some wrappers for them. @throws RenameRefusal if one serves others too. */
function helpersOf(
  names: Names,
  wrappers: readonly UserFunction[],
  documents: readonly Document[],
  name: string,
): UserFunction[] {
  const calls = new Set(wrappers.flatMap(forwardingCalls));
  const callees = wrappers.flatMap((each) =>
    forwardingCalls(each).map(({ callee }) => names.meaningOf(each.document, callee)),
  );
  const helpers = new Map(
    callees.flatMap((each) => (each?.kind === "function" && returnsKwargs(each) ? [[each.node, each] as const] : [])),
  );
  for (const document of helpers.size > 0 ? documents : []) {
    for (const call of document.nodes.filter((node) => node.kind === "Call")) {
      const callee = calls.has(call) ? undefined : names.meaningOf(document, call.callee);
      if (callee?.kind !== "function" || !helpers.has(callee.node)) continue;
      if (keywordArgument(call, name) || keysIn(callee).some((key) => textOfKey(key) === name))
        refuse(document, call, `also gets \`${name}\` from the function that fills in a wrapper's \`**kwargs\``);
    }
  }
  return [...helpers.values()];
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
