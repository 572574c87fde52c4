// Renames a builder or another declared name, where it and all its uses are literals.

import path from "node:path";
import { quoted } from "../base/wording.js";
import { contentSpan } from "../syntax/shapes.js";
import type { StringLiteral } from "../syntax/tree.js";
import type { Declared } from "./declared.js";
import type { Document, Passage } from "./document.js";
import type { Names } from "./names.js";
import { stringAt } from "./navigation.js";
import type { DeclaredName } from "./project-check/run-index.js";
import { RenameRefusal, whereIs } from "./rename-refusal.js";

/** The part of a literal that holds a name, which may follow a project and a bucket. */
function nameIn(document: Document, literal: StringLiteral, name: string): Passage | undefined {
  const { start, end } = contentSpan(literal);
  const text = document.textOf({ start, end });
  return text === name || text.endsWith(`/${name}`) || text.endsWith(`:${name}`)
    ? document.place({ start: end - name.length, end })
    : undefined;
}

/** What a string declares or names, and the part of it that holds the name. @throws RenameRefusal */
export function declaredTargetAt(
  declared: Declared,
  document: Document,
  literal: StringLiteral,
): [Passage, DeclaredName[]] {
  const named = declared.seenAt(document, literal);
  const [first] = named;
  if (!declared.isWhole)
    throw new RenameRefusal("The project was not evaluated whole, so not all uses of this name are in sight.");
  if (!first) throw new RenameRefusal("Evaluation has not seen this string declare or name anything.");
  const other = named.find(({ shortName }) => shortName !== first.shortName);
  if (other)
    throw new RenameRefusal(
      `This string is a part of several names, such as ${quoted(first.name)} and ${quoted(other.name)}.`,
    );
  const part = nameIn(document, literal, first.shortName);
  if (!part)
    throw new RenameRefusal(`The name ${quoted(first.shortName)} is computed at ${whereIs(document.place(literal))}.`);
  return [part, named];
}

/** The places at which the new name goes. @throws RenameRefusal */
export function renameDeclared(
  { workspace, declared }: Names,
  document: Document,
  literal: StringLiteral,
  newName: string,
): Passage[] {
  const [part, named] = declaredTargetAt(declared, document, literal);
  const name = document.textOf(part);
  if (!/^[^"'\\\0-\x1f]+$/.test(newName))
    throw new RenameRefusal(`${quoted(newName)} cannot stand in a string as it is.`);
  return named
    .flatMap(({ place, uses }) => [place, ...uses])
    .flatMap((span) => {
      const holder = workspace.document(span.file);
      if (!holder) throw new RenameRefusal(`${path.basename(span.file)} uses ${quoted(name)}, and cannot be read.`);
      const use = stringAt(holder, span.start + 1);
      // A use through the result of a rule needs no edit. If the name was computed instead, evaluating the rename shows
      // it.
      if (!use && !named.some(({ place }) => place === span)) return [];
      const found = use && nameIn(holder, use, name);
      if (!found) throw new RenameRefusal(`The name ${quoted(name)} is computed at ${whereIs(holder.place(span))}.`);
      return [found];
    });
}
