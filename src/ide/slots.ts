// The parameters that a call can fill: those of the callee, and those of the functions to which it passes `**kwargs`.
import { shortened } from "../base/wording.js";
import { signatureOf, type Signature } from "../starlark/signature.js";
import { isPositional, keywordArgument } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Argument, Call, Node } from "../syntax/tree.js";
import type { Document, Passage } from "./document.js";
import { callsFedBy, keysIn } from "./kwargs.js";
import type { ApiParameter, Meaning, Names, Predeclared, UserFunction, Variable } from "./names.js";
import { factsOf } from "./predeclared.js";

export interface Slot {
  /** With its stars, for `*args` and `**kwargs`. */
  readonly name: string;
  /** As in a signature, with its default. */
  readonly label: string;
  readonly byPosition: boolean;
  readonly byKeyword: boolean;
  readonly isRequired: boolean;
  /** It belongs to a function that gets the callee's `**kwargs`. */
  readonly isForwarded?: boolean;
  readonly entity?: Variable | ApiParameter | undefined;
  /** For a keyword that a function takes out of its `**kwargs`: where it first does. */
  readonly takenAt?: Passage | undefined;
}

/** Keywords are followed through this many functions at most. */
const MAX_WRAPPERS = 100;

const ONLY_A_LABEL = { byPosition: false, byKeyword: false, isRequired: false };

export function slotsOf(names: Names, callee: Meaning | undefined, visited = new Set<Node>()): Slot[] {
  if (callee?.kind === "message")
    return callee.fields.map(([name, type]) => ({ ...ONLY_A_LABEL, name, label: `${name}: ${type}`, byKeyword: true }));
  if (callee?.kind === "predeclared") return slotsIn(factsOf(callee).signature, callee);
  if (callee?.kind !== "function" || visited.has(callee.node) || visited.size >= MAX_WRAPPERS) return [];
  visited.add(callee.node);
  const { document } = callee;
  const forwarded = callsFedBy(callee).flatMap((call) =>
    names
      .calleesOf(document, call, callee.captured?.wrapped)
      .flatMap((each) => slotsOf(names, each, visited))
      .filter(
        ({ name, byKeyword, byPosition }, index) => byKeyword && !isFilled(call, name, byPosition ? index : Infinity),
      )
      .map((slot) => ({ ...slot, byPosition: false, isRequired: false, isForwarded: true })),
  );
  const keys = keysIn(callee).flatMap((key) =>
    key.kind === "String" ? keywordSlot(stringValue(key), document.place(key)) : [],
  );
  const seen = (callee.captured?.keys ?? []).map(({ name, at }) => {
    const span = at && names.declared.now(at);
    return keywordSlot(name, span && names.workspace.document(span.file)?.place(span));
  });
  // A parameter says more than a key of the same name.
  const parametersFirst = forwarded.toSorted((a, b) => Number(!a.entity) - Number(!b.entity));
  const all: Slot[] = [...ownSlots(callee), ...parametersFirst, ...keys, ...seen];
  const taken = new Set<string>();
  return all.filter(({ name }) => !taken.has(name) && taken.add(name));
}

function keywordSlot(name: string, takenAt: Passage | undefined): Slot {
  return { ...ONLY_A_LABEL, name, label: name, takenAt, byKeyword: true, isForwarded: true };
}

function isFilled(call: Call, name: string, position: number): boolean {
  return !!keywordArgument(call, name) || position < call.args.filter(isPositional).length;
}

function ownSlots({ document, node, isRule }: UserFunction): Slot[] {
  const { params = [], required = [] } = signatureOf(node.parameters);
  return node.parameters.slice(isRule ? 1 : 0).map((parameter) => {
    const name = parameter.stars + (parameter.name?.name ?? "");
    const binding = parameter.name && document.scopes.bindingAt(parameter.name);
    return {
      name,
      label: shortened(document.textOf(parameter).replace(/\s+/g, " "), 60),
      byPosition: params.includes(name),
      byKeyword: !parameter.stars,
      isRequired: required.includes(name),
      entity: binding && { kind: "variable", document, binding },
    };
  });
}

/** Those of a function or method that is not written in Starlark. */
export function slotsIn(signature: Signature | undefined, of?: Predeclared): Slot[] {
  const { params = [], kwonly = [], posonly = [], required = [], varargs, kwargs } = signature ?? {};
  const named = (name: string): Slot => ({
    name,
    label: required.includes(name) ? name : `${name} = ...`,
    byPosition: params.includes(name),
    byKeyword: !posonly.includes(name),
    isRequired: required.includes(name),
    entity: of && { kind: "api-parameter", name, of },
  });
  const star = (name: string | false | undefined): Slot[] => (name ? [{ ...ONLY_A_LABEL, name, label: name }] : []);
  const middle = star(varargs ? "*args" : kwonly.length > 0 && "*");
  return [...params.map(named), ...middle, ...kwonly.map(named), ...star(kwargs && "**kwargs")];
}

/** The slot that a node names, if it is the keyword of an argument. */
export function slotOfKeyword(names: Names, document: Document, node: Node): Slot | undefined {
  const argument = document.parentOf(node);
  const call = argument && document.parentOf(argument);
  if (argument?.kind !== "KeywordArgument" || argument.keyword !== node || call?.kind !== "Call") return undefined;
  const slots = names.calleesOf(document, call).flatMap((each) => slotsOf(names, each));
  return slots.find(({ name }) => name === argument.keyword.name);
}

/** The slot that an argument fills, or that one after the last would. */
export function slotFor(slots: readonly Slot[], call: Call, argument: Argument | undefined): Slot | undefined {
  const starred = (stars: RegExp): Slot | undefined => slots.find(({ name }) => stars.test(name));
  if (argument?.kind === "StarArgument") return starred(argument.stars === "*" ? /^\*\w/ : /^\*\*/);
  if (argument?.kind === "KeywordArgument") return slotAt(slots, argument.keyword.name) ?? starred(/^\*\*/);
  const before = argument ? call.args.slice(0, call.args.indexOf(argument)) : call.args;
  if (!before.every(isPositional)) return undefined;
  return slotAt(slots, before.length) ?? starred(/^\*\w/);
}

/** The slot of a keyword, or of a place among the arguments. */
export function slotAt(slots: readonly Slot[], label: string | number): Slot | undefined {
  if (typeof label === "number") return slots.filter(({ byPosition }) => byPosition)[label];
  return slots.find(({ name, byKeyword }) => byKeyword && name === label);
}
