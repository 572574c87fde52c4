import path from "node:path";
import { quoted } from "../base/wording.js";
import { KINDS } from "../lucicfg/graph/kinds.js";
import { partsOfName } from "../lucicfg/graph/luci-keys.js";
import { itemAt } from "../starlark/values/indexing.js";
import { contentSpan } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Node, StringLiteral } from "../syntax/tree.js";
import { keyOfPlace, type DeclaredName } from "./declared-name.js";
import type { Document, Passage } from "./document.js";
import { namedBy, namesakesOf, seenUsesOf, type Likeness, type Namesake } from "./named.js";
import type { Names, Variable } from "./names.js";
import { passingsIn } from "./passings.js";
import { refuseBrokenFile, RenameRefusal, whereIs } from "./rename-refusal.js";
import { slotAt, slotsOf } from "./slots.js";
import { stringAt } from "./strings.js";

// Renames a builder or another declared name, where it and all its uses are literals.

/** The places at which a new name goes. */
export interface RenamePlan {
  readonly certain: readonly Passage[];
  /** To be tried in turn: strings with the same text that go with those, and that the user is to confirm. */
  readonly attempts: readonly (readonly Passage[])[];
  /** One of them about which no trial can tell, so that only the user can. */
  readonly unproved?: Passage | undefined;
}

/** The part of a literal that holds a name. That may follow a project and a bucket, and a bucket may precede a name. */
function nameIn(document: Document, literal: StringLiteral, { shortName, kinds }: DeclaredName): Passage | undefined {
  const { start, end } = contentSpan(literal);
  const text = document.textOf({ start, end });
  const { project, bucket } = partsOfName(text);
  const at = (offset: number): Passage => document.place({ start: offset, end: offset + shortName.length });
  if (kinds.includes(KINDS.BUCKET) && bucket === shortName)
    return at(start + (project === undefined ? 0 : project.length + 1));
  const holdsName = text === shortName || text.endsWith(`/${shortName}`) || text.endsWith(`:${shortName}`);
  return holdsName ? at(end - shortName.length) : undefined;
}

/** What a string declares or names, and the part of it that holds the name. @throws RenameRefusal */
export function declaredTargetAt(names: Names, document: Document, literal: StringLiteral): [Passage, DeclaredName[]] {
  if (!names.declared.isWhole)
    throw new RenameRefusal("The project was not evaluated whole, so not all uses of this name are in sight.");
  const named = namedBy(names, document, literal);
  const [first] = named;
  if (!first) throw new RenameRefusal("Evaluation has not seen this string declare or name anything.");
  const other = named.find(({ shortName }) => shortName !== first.shortName);
  if (other)
    throw new RenameRefusal(
      `This string is a part of several names, such as ${quoted(first.name)} and ${quoted(other.name)}.`,
    );
  const part = nameIn(document, literal, first);
  if (!part)
    throw new RenameRefusal(`The name ${quoted(first.shortName)} is computed at ${whereIs(document.place(literal))}.`);
  return [part, named];
}

/** @throws RenameRefusal */
export function renameDeclared(
  names: Names,
  document: Document,
  literal: StringLiteral,
  newName: string,
  files: readonly string[],
): RenamePlan {
  const [, named] = declaredTargetAt(names, document, literal);
  const target = named.find(({ rule }) => rule.startsWith("luci.")) ?? itemAt(named, 0);
  if (!/^[^"'\\\0-\x1f]+$/.test(newName))
    throw new RenameRefusal(`${quoted(newName)} cannot stand in a string as it is.`);
  refuseBrokenFile(names.workspace.mentioning(target.shortName, files), target.shortName);
  if (newName !== target.shortName) refuseTakenName(names, target, newName);

  const namesakes = namesakesOf(names, named, files);
  for (const use of namesakes) if (use.likeness === "use") refuseAmbiguous(names, use, target);
  if (target.isGuessed) refuseDerivedNames(names, target, files);
  const placesOf = (...wanted: Likeness[]): Passage[] =>
    namesakes.flatMap((each) => (wanted.includes(each.likeness) && nameIn(each.document, each.literal, target)) || []);
  // Of a declaration that has not run, the trial cannot tell which lists it needs.
  const first = placesOf("likely", "unproved", ...(target.isGuessed ? (["listed"] as const) : []));
  const attempts = [first, placesOf("likely", "unproved", "listed"), placesOf("likely", "unproved", "listed", "other")];
  return {
    certain: [...seenPlacesOf(names, named, target), ...placesOf("use")],
    attempts: attempts.filter(({ length }, index) => length !== attempts[index - 1]?.length),
    unproved: placesOf("unproved")[0],
  };
}

function seenPlacesOf(names: Names, named: readonly DeclaredName[], target: DeclaredName): Passage[] {
  const name = quoted(target.shortName);
  return [...named.map(({ place }) => place), ...seenUsesOf(names, named)].flatMap((span) => {
    const holder = names.workspace.document(span.file);
    if (!holder) throw new RenameRefusal(`${path.basename(span.file)} uses ${name}, and cannot be read.`);
    const use = stringAt(holder, span.start + 1);
    // A use through the result of a rule needs no edit. If the name was computed instead, the trial shows it.
    if (!use && !named.some(({ place }) => place === span)) return [];
    const found = use && nameIn(holder, use, target);
    if (!found) throw new RenameRefusal(`The name ${name} is computed at ${whereIs(holder.place(span))}.`);
    return [found];
  });
}

function whereIsDeclared({ workspace }: Names, { place }: DeclaredName): string {
  const passage = workspace.document(place.file)?.place(place);
  return passage ? whereIs(passage) : path.basename(place.file);
}

/** The trial cannot see a clash with a declaration that has not run. */
function refuseTakenName(names: Names, { bucket, kinds }: DeclaredName, newName: string): void {
  const isAlike = (other: DeclaredName): boolean =>
    (other.kinds.length === 0 || kinds.length === 0 || other.kinds.some((kind) => kinds.includes(kind))) &&
    (bucket === undefined || (other.bucket ?? bucket) === bucket);
  const rival = names.declared.withShortName(newName).find(isAlike);
  if (rival) throw new RenameRefusal(`${quoted(rival.name)} is already declared, at ${whereIsDeclared(names, rival)}.`);
}

function refuseAmbiguous(names: Names, { document, literal }: Namesake, target: DeclaredName): void {
  const isOther = ({ place, shortName }: DeclaredName): boolean =>
    shortName === target.shortName && keyOfPlace(place) !== keyOfPlace(target.place);
  const other = target.kinds.includes(KINDS.BUCKET) ? undefined : namedBy(names, document, literal).find(isOther);
  if (other)
    throw new RenameRefusal(
      `${whereIs(document.place(literal))} has not run, and may also mean ${quoted(other.name)} at ${whereIsDeclared(names, other)}.`,
    );
}

/** A wrapper that has not run may declare more than one thing, as with `name + "-tests"`. Those names would change too. */
function refuseDerivedNames(names: Names, target: DeclaredName, files: readonly string[]): void {
  const { shortName } = target;
  const document = names.workspace.document(target.place.file);
  const passing = document && passingsIn(document.module).get(target.place.start);
  const parameters = passing
    ? names.calleesOf(document, passing.call).map((callee) => slotAt(slotsOf(names, callee), passing.label)?.entity)
    : [];
  const affixes = parameters.flatMap((each) => (each?.kind === "variable" ? affixesOf(each) : []));
  const derived = affixes.flatMap((affix) => [
    shortName + affix,
    affix + shortName,
    affix.replace(/%s|\{\}/, () => shortName),
  ]);
  for (const name of new Set(derived.filter((each) => each.includes(shortName)))) {
    const isIt = (node: Node): boolean => node.kind === "String" && partsOfName(stringValue(node)).name === name;
    const [use] = names.workspace
      .mentioning(name, files)
      .flatMap((each) => each.nodes.filter(isIt).map((node) => each.place(node)));
    if (use && name !== shortName && names.declared.withShortName(name).length === 0)
      throw new RenameRefusal(
        `${whereIs(use)} uses ${quoted(name)}, which is computed from this name in code that has not run.`,
      );
  }
}

/** The literals that a variable is put together with, by `+`, `%` or `format`. */
function affixesOf({ document, binding }: Variable): string[] {
  return binding.reads.flatMap(({ name }) => {
    const parent = document.parentOf(name);
    const receiver = parent?.kind === "Call" && parent.callee.kind === "Dot" ? [parent.callee.object] : [];
    const others = parent?.kind === "Binary" ? [parent.left, parent.right] : receiver;
    return others.flatMap((each) => (each.kind === "String" ? stringValue(each) : []));
  });
}
