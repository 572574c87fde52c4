import type { Span, StringLiteral } from "../syntax/tree.js";
import { distinct } from "./declared.js";
import {
  describeEntity,
  describeFunction,
  describeMethod,
  describeSlot,
  type Description,
  docstringText,
} from "./descriptions.js";
import type { Document, Occurrence } from "./document.js";
import type { Names } from "./names.js";
import { isPath, stringAt } from "./navigation.js";
import { whereIs } from "./rename-refusal.js";
import { slotOfKeyword } from "./slots.js";

export function hoverAt(names: Names, document: Document, offset: number): (Description & Span) | undefined {
  const literal = stringAt(document, offset);
  const occurrence = literal ? undefined : document.occurrenceAt(offset);
  const entity = occurrence && names.entityOf(document, occurrence);
  const description = literal
    ? describeString(names, document, literal)
    : entity
      ? describeEntity(names, entity)
      : occurrence && describeOther(names, document, occurrence);
  const span = literal ?? occurrence;
  return description && span && { ...description, start: span.start, end: span.end };
}

/** A function that only evaluation has seen, a method, or a keyword that is no parameter of its own. */
function describeOther(names: Names, document: Document, { node, name }: Occurrence): Description | undefined {
  const parent = document.parentOf(node);
  const meaning = node.kind === "Dot" ? names.meaningOf(document, node) : undefined;
  if (meaning?.kind === "function" || meaning?.kind === "predeclared") return describeFunction(names, name, meaning);
  if (node.kind === "Dot" && parent?.kind === "Call" && parent.callee === node)
    return describeMethod(name, names.meaningOf(document, node.object)?.kind);
  const slot = slotOfKeyword(names, document, node);
  return slot && describeSlot(slot);
}

function describeString(
  { workspace, declared }: Names,
  document: Document,
  literal: StringLiteral,
): Description | undefined {
  if (isPath(document, literal)) {
    const other = workspace.loaded(document, literal);
    return other && { code: document.textOf(literal), docstring: docstringText(other.module.body) };
  }
  const named = distinct(declared.namedBy(document, literal)).slice(0, 10);
  const lines = named.map(({ rule, name, place: span }) => {
    const place = workspace.document(span.file)?.place(span);
    return `${rule} ${JSON.stringify(name)}${place ? `  # ${whereIs(place)}` : ""}`;
  });
  const details = named.length === 1 ? named[0]?.details : undefined;
  return lines.length > 0 ? { code: [...lines, details].filter(Boolean).join("\n") } : undefined;
}
