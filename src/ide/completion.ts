import { METHODS_BY_TYPE } from "../starlark/builtins/members.js";
import { UNIVERSE } from "../starlark/builtins/universe.js";
import type { Scope } from "../syntax/scopes.js";
import type { Span } from "../syntax/tree.js";
import { callAround, isInComment, scopeAt, stringAround } from "./cursor.js";
import type { Declared } from "./declared.js";
import { describeEntity, describeSlot, type Description } from "./descriptions.js";
import type { Document } from "./document.js";
import type { Entity, Meaning, Names } from "./names.js";
import { factsOf, parameterFactsOf } from "./predeclared.js";
import { slotFor, slotsOf } from "./slots.js";
import { completionsInString } from "./string-completion.js";

export interface Suggested {
  readonly label: string;
  readonly kind:
    "function" | "variable" | "member" | "namespace" | "parameter" | "keyword" | "file" | "directory" | "declared";
  /** What is inserted, if that is not the label. */
  readonly text?: string;
  readonly detail?: string | undefined;
  readonly description?: Description | undefined;
  readonly isDeprecated?: boolean | undefined;
}

/** The suggestions are in order, the likeliest first. Each replaces the span. */
export interface Completions extends Span {
  readonly items: readonly Suggested[];
}

const STARLARK_KEYWORDS = "and break continue def elif else for if in lambda load not or pass return".split(" ");

export function completionsAt(names: Names, declared: Declared, document: Document, offset: number): Completions {
  const literal = stringAround(document, offset);
  if (literal) return completionsInString(names, declared, document, literal, offset);
  const { text } = document.source;
  const word = /[\p{L}\p{N}_]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? "";
  const start = offset - word.length;
  const isNaming = /\bdef +$/.test(text.slice(Math.max(0, start - 20), start));
  const suggest = ([label, entity]: readonly [string, Entity]): Suggested =>
    suggestionFor(names, declared, label, entity);
  if (/^\d/.test(word) || isNaming || isInComment(document, offset)) return { start, end: offset, items: [] };
  if (text[start - 1] === ".") {
    const dot = document
      .pathTo(start - 1)
      .findLast((node) => node.kind === "Dot" && node.object.end < start && node.end >= start);
    const object = dot?.kind === "Dot" ? names.meaningOf(document, dot.object) : undefined;
    return { start, end: offset, items: [...[...names.membersOf(object)].map(suggest), ...methodsOf(object)] };
  }
  const keywords = STARLARK_KEYWORDS.map((label): Suggested => ({ label, kind: "keyword" }));
  const items = [
    ...keywordsLeft(names, document, start),
    ...[...namesInScope(document, start)].map(suggest),
    ...keywords,
  ];
  return { start, end: offset, items };
}

export function suggestionFor(names: Names, declared: Declared, label: string, entity: Entity): Suggested {
  const meaning = names.meaningOfEntity(entity);
  const entry = meaning?.kind === "predeclared" ? meaning.api.get(meaning.name) : undefined;
  const facts = meaning?.kind === "predeclared" ? factsOf(meaning) : undefined;
  const isFunction = meaning?.kind === "function" || !!facts?.signature;
  const kind = isFunction
    ? "function"
    : entry?.kind === "namespace"
      ? "namespace"
      : entity.kind === "variable"
        ? "variable"
        : "member";
  return {
    label,
    kind,
    description: describeEntity(names, declared, entity),
    isDeprecated: facts?.deprecated !== undefined,
  };
}

function methodsOf(object: Meaning | undefined): Suggested[] {
  const methods = Object.entries(METHODS_BY_TYPE.get(object?.kind ?? "") ?? {});
  return methods.map(([label, { takes, about }]) => ({
    label,
    kind: "function",
    description: { code: `${label}(${takes})`, notes: [about] },
  }));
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
  const slots = slotsOf(names, names.meaningOf(document, call.callee));
  const given = new Set(call.args.filter((each) => each !== argument).map((each) => slotFor(slots, call, each)));
  const left = slots.filter((slot) => slot.byKeyword && !given.has(slot));
  return [...left.filter(({ isRequired }) => isRequired), ...left.filter(({ isRequired }) => !isRequired)].map(
    (slot) => ({
      label: slot.name,
      kind: "parameter",
      text: argument?.kind === "KeywordArgument" ? slot.name : `${slot.name} = `,
      description: describeSlot(slot),
      isDeprecated: slot.entity?.kind === "api-parameter" && parameterFactsOf(slot.entity)?.deprecated !== undefined,
    }),
  );
}
