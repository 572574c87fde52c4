import { signatureOfDefinition } from "../starlark/builtins/define.js";
import { dottedName } from "../syntax/shapes.js";
import type { Call, Span } from "../syntax/tree.js";
import { callAround } from "./cursor.js";
import { describeFunction, describeSlot, methodsCalled, type Description } from "./descriptions.js";
import type { Document } from "./document.js";
import type { Names } from "./names.js";
import { slotFor, slotsIn, slotsOf, type Slot } from "./slots.js";

export interface SignatureHelp {
  readonly label: string;
  readonly description: Description;
  /** Each with its place in the label. */
  readonly parameters: readonly (Span & { readonly description: Description })[];
  readonly active: number | undefined;
}

export function signatureHelpAt(names: Names, document: Document, offset: number): SignatureHelp | undefined {
  const { call, argument } = callAround(document, offset) ?? {};
  const callee = call && (functionCalledBy(names, document, call) ?? methodCalledBy(names, document, call));
  if (!call || !callee) return undefined;
  const before = { ...call, args: call.args.filter(({ start }) => start <= offset) };
  const active = slotFor(callee.slots, before, argument);
  // Of the keywords that a wrapper passes on, only the one that is being typed is shown.
  const slots = callee.slots.filter((slot) => !slot.isForwarded || slot === active);

  let end = callee.name.length - 1;
  const parameters = slots.map((slot) => {
    const start = end + 2;
    end = start + slot.label.length;
    return { start, end, description: describeSlot(slot) };
  });
  return {
    label: `${callee.name}(${slots.map(({ label }) => label).join(", ")})`,
    description: callee.description,
    parameters,
    active: active && slots.indexOf(active),
  };
}

interface Callee {
  readonly name: string;
  readonly slots: readonly Slot[];
  readonly description: Description;
}

function functionCalledBy(names: Names, document: Document, call: Call): Callee | undefined {
  const [callee] = names.calleesOf(document, call);
  if (callee?.kind !== "function" && callee?.kind !== "predeclared") return undefined;
  const slots = slotsOf(names, callee);
  if (slots.length === 0 && callee.kind === "predeclared" && !callee.api.has(callee.name)) return undefined;
  const name = dottedName(call.callee) ?? "function";
  return { name, slots, description: describeFunction(names, name, callee) };
}

function methodCalledBy(names: Names, document: Document, { callee }: Call): Callee | undefined {
  const [method] =
    callee.kind === "Dot" ? methodsCalled(callee.member, names.meaningOf(document, callee.object)?.kind) : [];
  if (!method || callee.kind !== "Dot") return undefined;
  const name = `${method.each}.${callee.member}`;
  return { name, slots: slotsIn(signatureOfDefinition(method)), description: { code: name, notes: [method.about] } };
}
