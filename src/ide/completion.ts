import { tally } from "../base/multimap.js";
import { METHODS_BY_TYPE } from "../starlark/builtins/members.js";
import { UNIVERSE } from "../starlark/builtins/universe.js";
import type { Mention, Scope } from "../syntax/scopes.js";
import { calledName, dottedName } from "../syntax/shapes.js";
import type { Expression } from "../syntax/tree.js";
import { type Loadable, loadsFor } from "./add-load.js";
import { callAround, isInComment, scopeAt, stringAround } from "./cursor.js";
import { describeMethod, describeSlot } from "./descriptions.js";
import type { Document } from "./document.js";
import type { Entity, Meaning, Names } from "./names.js";
import { parameterFactsOf } from "./predeclared.js";
import { type Slot, slotFor, slotsOf } from "./slots.js";
import { completionsInString } from "./string-completion.js";
import { type Completions, type Suggested, suggestionFor } from "./suggestion.js";

const STARLARK_KEYWORDS = "and break continue def elif else for if in lambda load not or pass return".split(" ");

export function completionsAt(names: Names, document: Document, offset: number, loadable: Loadable): Completions {
  const literal = stringAround(document, offset);
  if (literal) return completionsInString(names, document, literal, offset);
  const { text } = document.source;
  const word = /[\p{L}\p{N}_]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? "";
  const start = offset - word.length;
  const span = {
    start,
    end: offset,
    replaceEnd: offset + (/^[\p{L}\p{N}_]*/u.exec(text.slice(offset, offset + 200))?.[0].length ?? 0),
  };
  const isNaming = /\bdef +$/.test(text.slice(Math.max(0, start - 20), start));
  const suggest = ([label, entity]: readonly [string, Entity]): Suggested => suggestionFor(names, label, entity);
  if (/^\d/.test(word) || isNaming || isInComment(document, offset)) return { ...span, items: [] };
  const wantsFunction = takesFunction(names, document, offset);
  if (text[start - 1] === ".") {
    const dot = document
      .pathTo(start - 1)
      .findLast((node) => node.kind === "Dot" && node.object.end < start && node.end >= start);
    const object = dot?.kind === "Dot" ? names.meaningOf(document, dot.object) : undefined;
    const members = [...names.membersOf(object)].sort(
      ([a], [b]) => Number(a.startsWith("_")) - Number(b.startsWith("_")),
    );
    const known = [...members.map(suggest), ...methodsOf(object)];
    const seen = dot?.kind === "Dot" ? seenFields(names, document, dot.object) : [];
    return {
      ...span,
      wantsFunction,
      items: [...known, ...seen.filter(({ label }) => !known.some((each) => each.label === label))],
    };
  }
  const keywords = STARLARK_KEYWORDS.map((label): Suggested => ({ label, kind: "keyword" }));
  const items = [
    ...keywordsLeft(names, document, start),
    ...[...namesInScope(document, start)].map(suggest),
    ...keywords,
    ...namesToLoad(names, document, loadable, word),
  ];
  return { ...span, items, wantsFunction, isIncomplete: word === "" && loadable.size > 0 };
}

/** The public names of other files that start like the word. */
function namesToLoad({ workspace }: Names, document: Document, loadable: Loadable, word: string): Suggested[] {
  const first = word.charAt(0).toLowerCase();
  const offers =
    word === "" ? [] : loadsFor(workspace, document, loadable, (name) => name.charAt(0).toLowerCase() === first);
  return offers.map(({ name, reference, edit }) => ({
    label: name,
    kind: "variable",
    detail: `load from ${reference}`,
    load: edit,
  }));
}

/** Whether the cursor is in an argument for a parameter that is called, or in a field of a struct. */
function takesFunction(names: Names, document: Document, offset: number): boolean {
  const { call, argument } = callAround(document, offset) ?? {};
  const value = argument?.kind === "KeywordArgument" ? argument.value : argument;
  if (!call || (value && value.kind !== "Name" && value.kind !== "Dot")) return false;
  const entity = slotFor(slotsOf(names, names.calleesOf(document, call)[0]), call, argument)?.entity;
  if (entity?.kind === "api-parameter")
    return parameterFactsOf(entity)?.type.name === "function" || ["key", "validator"].includes(entity.name);
  const isCalled = ({ name }: Mention): boolean => {
    const parent = entity?.document.parentOf(name);
    return parent?.kind === "Call" && parent.callee === name;
  };
  return entity ? entity.binding.reads.some(isCalled) : calledName(call) === "struct";
}

/** The fields that evaluation has seen in a struct, which need not be written anywhere. */
function seenFields(names: Names, document: Document, object: Expression): Suggested[] {
  const [file, name] = names.globalPathOf(document, object) ?? [];
  if (file === undefined || name === undefined) return [];
  return names.declared.fieldsOf(file, name).map((label) => ({
    label,
    kind: names.declared.functionCalled(file, `${name}.${label}`) ? "function" : "member",
  }));
}

function methodsOf(object: Meaning | undefined): Suggested[] {
  const labels = Object.keys(METHODS_BY_TYPE.get(object?.kind ?? "") ?? {});
  return labels.map((label) => ({ label, kind: "function", description: describeMethod(label, object?.kind) }));
}

/** Inner names first. */
function namesInScope(document: Document, offset: number): Map<string, Entity> {
  const found = new Map<string, Entity>();
  for (let scope: Scope | undefined = scopeAt(document, offset); scope; scope = scope.parent)
    for (const [name, binding] of scope.bindings)
      if (name !== "" && !found.has(name)) found.set(name, { kind: "variable", document, binding });
  const { api } = document;
  for (const name of [...api.membersOf(""), ...UNIVERSE.keys()])
    if (!found.has(name) && !name.startsWith("__")) found.set(name, { kind: "predeclared", name, api });
  return found;
}

/** The keywords that the call around an offset does not have yet, if one can start there. Required ones come first. */
function keywordsLeft(names: Names, document: Document, offset: number): Suggested[] {
  const { call, argument } = callAround(document, offset) ?? {};
  if (!call || (argument && argument.start < offset)) return [];
  const slots = slotsOf(names, names.calleesOf(document, call)[0]);
  const given = new Set(call.args.filter((each) => each !== argument).map((each) => slotFor(slots, call, each)));
  const left = slots.filter((slot) => slot.byKeyword && !given.has(slot));
  // What the file's other calls of this function pass is likely here too.
  const callee = dottedName(call.callee);
  const others = document.nodes.flatMap((node) =>
    node.kind === "Call" && dottedName(node.callee) === callee ? node.args : [],
  );
  const counts = tally(others.map((each) => (each.kind === "KeywordArgument" ? each.keyword.name : "")));
  const likelihood = ({ name, isRequired }: Slot): number => (isRequired ? others.length + 1 : (counts.get(name) ?? 0));
  return left
    .sort((a, b) => likelihood(b) - likelihood(a))
    .map((slot) => ({
      label: slot.name,
      kind: "parameter",
      text: argument?.kind === "KeywordArgument" ? slot.name : `${slot.name} = `,
      description: describeSlot(slot),
      isDeprecated: slot.entity?.kind === "api-parameter" && parameterFactsOf(slot.entity)?.deprecated !== undefined,
    }));
}
