import type { Span, StringLiteral } from "../syntax/tree.js";
import type { DeclaredName } from "./declared-name.js";
import { distinct } from "./declared.js";
import {
  describeEntity,
  describeFunction,
  describeMethod,
  describeSlot,
  docstringText,
  type Description,
} from "./descriptions.js";
import type { Document, Occurrence } from "./document.js";
import { namedBy } from "./named.js";
import type { Names } from "./names.js";
import { whereIs } from "./rename-refusal.js";
import { slotOfKeyword } from "./slots.js";
import { isPath, stringAt } from "./strings.js";

export interface Hover extends Description, Span {
  /** The one declaration that a string stands for, if evaluation has its arguments. */
  readonly declared?: DeclaredName | undefined;
}

export function hoverAt(names: Names, document: Document, offset: number): Hover | undefined {
  const literal = stringAt(document, offset);
  if (literal) return describeString(names, document, literal);
  const occurrence = document.occurrenceAt(offset);
  const description = occurrence && describeName(names, document, occurrence);
  return description && { ...description, start: occurrence.start, end: occurrence.end };
}

function describeName(names: Names, document: Document, occurrence: Occurrence): Description | undefined {
  const { node, name } = occurrence;
  const global = node.kind === "Dot" ? names.globalPathOf(document, node) : undefined;
  const value = global && names.declared.valueOf(...global);
  const entity = names.entityOf(document, occurrence);
  const meaning = node.kind === "Dot" ? names.meaningOf(document, node) : undefined;
  // Evaluation may know a function where the text has only the field that holds it.
  if (meaning?.kind === "function") return describeFunction(names, name, meaning);
  if (entity) return describeEntity(names, entity, value);
  if (meaning?.kind === "predeclared") return describeFunction(names, name, meaning);
  if (value) return { code: `${name} = ${value}` };

  const parent = document.parentOf(node);
  if (node.kind === "Dot" && parent?.kind === "Call" && parent.callee === node)
    return describeMethod(name, names.meaningOf(document, node.object)?.kind);
  const slot = slotOfKeyword(names, document, node);
  return slot && describeSlot(slot);
}

function describeString(names: Names, document: Document, literal: StringLiteral): Hover | undefined {
  const { workspace } = names;
  const { start, end } = literal;
  if (isPath(document, literal)) {
    const other = workspace.loaded(document, literal);
    return other && { code: document.textOf(literal), docstring: docstringText(other.module.body), start, end };
  }
  const named = distinct(namedBy(names, document, literal)).slice(0, 10);
  const [first, second] = named;
  if (!first) return undefined;
  const lines = named.map(({ rule, name, place: span }) => {
    const place = workspace.document(span.file)?.place(span);
    return `${rule} ${JSON.stringify(name)}${place ? `  # ${whereIs(place)}` : ""}`;
  });
  const notes = first.isGuessed ? ["Evaluation has not seen this declared, so it is taken from the text."] : [];
  return { code: lines.join("\n"), notes, declared: second || first.isGuessed ? undefined : first, start, end };
}
