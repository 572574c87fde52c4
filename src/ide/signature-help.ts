import { dottedName } from "../syntax/shapes.js";
import type { Span } from "../syntax/tree.js";
import { callAround } from "./cursor.js";
import { describeFunction, describeSlot, type Description } from "./descriptions.js";
import type { Document } from "./document.js";
import type { Names } from "./names.js";
import { slotFor, slotsOf } from "./slots.js";

export interface SignatureHelp {
  readonly label: string;
  readonly description: Description;
  /** Each with its place in the label. */
  readonly parameters: readonly (Span & { readonly description: Description })[];
  readonly active: number | undefined;
}

export function signatureHelpAt(names: Names, document: Document, offset: number): SignatureHelp | undefined {
  const { call, argument } = callAround(document, offset) ?? {};
  const callee = call && names.calleesOf(document, call)[0];
  if (!call || (callee?.kind !== "function" && callee?.kind !== "predeclared")) return undefined;
  const all = slotsOf(names, callee);
  const before = { ...call, args: call.args.filter(({ start }) => start <= offset) };
  const active = slotFor(all, before, argument);
  // Of the keywords that a wrapper passes on, only the one that is being typed is shown.
  const slots = all.filter((slot) => !slot.isForwarded || slot === active);
  if (slots.length === 0 && callee.kind === "predeclared" && !callee.api.has(callee.name)) return undefined;
  const name = dottedName(call.callee) ?? "function";
  let end = name.length - 1;
  const parameters = slots.map((slot) => {
    const start = end + 2;
    end = start + slot.label.length;
    return { start, end, description: describeSlot(slot) };
  });
  return {
    label: `${name}(${slots.map(({ label }) => label).join(", ")})`,
    description: describeFunction(names, name, callee),
    parameters,
    active: active && slots.indexOf(active),
  };
}
