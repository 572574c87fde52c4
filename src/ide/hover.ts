import type { Span, StringLiteral } from "../syntax/tree.js";
import type { Declared } from "./declared.js";
import { describeEntity, type Description, docstringText } from "./descriptions.js";
import type { Document } from "./document.js";
import type { Names } from "./names.js";
import { isPath, stringAt } from "./navigation.js";
import { whereIs } from "./rename.js";

export function hoverAt(
  names: Names,
  declared: Declared,
  document: Document,
  offset: number,
): (Description & Span) | undefined {
  const literal = stringAt(document, offset);
  const occurrence = literal ? undefined : document.occurrenceAt(offset);
  const entity = occurrence && names.entityOf(document, occurrence);
  const description = literal
    ? describeString(names, declared, document, literal)
    : entity && describeEntity(names, declared, entity);
  const span = literal ?? occurrence;
  return description && span && { ...description, start: span.start, end: span.end };
}

function describeString(
  { workspace }: Names,
  declared: Declared,
  document: Document,
  literal: StringLiteral,
): Description | undefined {
  if (isPath(document, literal)) {
    const other = workspace.loaded(document, literal);
    return other && { code: document.textOf(literal), docstring: docstringText(other.module.body) };
  }
  const lines = declared.namedBy(document, literal).map(({ rule, name, place: span }) => {
    const place = workspace.document(span.file)?.place(span);
    return `${rule} ${JSON.stringify(name)}${place ? `  # ${whereIs(place)}` : ""}`;
  });
  return lines.length > 0 ? { code: lines.slice(0, 10).join("\n") } : undefined;
}
