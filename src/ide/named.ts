import type { FileSpan } from "../findings/finding.js";
import { KINDS } from "../lucicfg/graph/kinds.js";
import { partsOfName } from "../lucicfg/graph/luci-keys.js";
import { encloses } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Node, StringLiteral } from "../syntax/tree.js";
import { childrenOf } from "../syntax/walk.js";
import { keyOfPlace, type DeclaredName } from "./declared-name.js";
import type { Declared } from "./declared.js";
import type { Document } from "./document.js";
import type { Names } from "./names.js";
import { passingsIn } from "./passings.js";
import { roleOf } from "./roles.js";
import { isPath, stringAt } from "./strings.js";

// What a string names, and which strings name a declaration, whether or not the code around them has run.

/** What a string declares or refers to. A string that only has the same text as a name gives nothing. */
export function namedBy(names: Names, document: Document, literal: StringLiteral): DeclaredName[] {
  const { declared } = names;
  const seen = declared.seenAt(document, literal);
  if (seen.length > 0) return seen.map((each) => withKinds(names, each));

  const text = stringValue(literal);
  const candidates = declared.called(text).map((each) => withKinds(names, each));
  if (candidates.length === 0) return [];
  const { refersTo, isKnown } = roleOf(names, document, literal);
  const fits = ({ kinds }: DeclaredName): boolean =>
    kinds.length === 0 || kinds.some((kind) => refersTo.includes(kind));
  if (refersTo.length > 0) return declared.withSiblings(candidates.filter(fits));

  if (isKnown) return [];
  // Where nothing has run, a name with its bucket is taken at its word. Behind a missing package, any name is.
  const call = passingsIn(document.module).get(literal.start)?.call;
  const isOpaque = call && !declared.isWhole && names.calleesOf(document, call).length === 0;
  const isFullName = candidates.every(({ shortName }) => shortName !== text);
  return isOpaque || (call && isFullName && !hasRun(declared, document, literal))
    ? declared.withSiblings(candidates)
    : [];
}

/** A guess learns its kinds from where its wrapper hands the name. */
function withKinds(names: Names, declared: DeclaredName): DeclaredName {
  const document = declared.kinds.length === 0 ? names.workspace.document(declared.place.file) : undefined;
  const literal = document && stringAt(document, declared.place.start + 1);
  return literal ? { ...declared, kinds: roleOf(names, document, literal).declares } : declared;
}

/** The strings and calls that evaluation has seen refer to some declarations, less those that declare something else. */
export function seenUsesOf({ declared }: Names, named: readonly DeclaredName[]): FileSpan[] {
  const others = named.flatMap(({ shortName }) => declared.withShortName(shortName));
  const declaring = new Set(others.map(({ place }) => keyOfPlace(place)));
  return named.flatMap(({ uses }) => uses).filter((use) => !declaring.has(keyOfPlace(use)));
}

/**
 * How likely a string with the text of a name is to mean it.
 * - `use`: it is passed where such names are.
 * - `likely`: it has the bucket with it, or stands in a long list of such names.
 * - `unproved`: nothing tells, because the code around it has not run.
 * - `listed`: it is an item of a list, a key, or a side of a comparison.
 */
export type Likeness = "use" | "likely" | "unproved" | "listed" | "other";

export interface Namesake {
  readonly document: Document;
  readonly literal: StringLiteral;
  readonly likeness: Likeness;
}

/** A list with more names of one kind than this is taken for a list of such names. */
const FEW_NAMES = 5;

/** The strings that evaluation has not seen name some declarations of one name, but whose text does. */
export function namesakesOf(names: Names, named: readonly DeclaredName[], files: readonly string[]): Namesake[] {
  const { declared, workspace } = names;
  const [first] = named;
  if (!first) return [];
  const places = new Set(named.map(({ place }) => keyOfPlace(place)));
  const kinds = named.flatMap((each) => each.kinds);
  const isOurs = ({ place }: DeclaredName): boolean => places.has(keyOfPlace(place));
  const isBucket = kinds.includes(KINDS.BUCKET);
  const bucket = named.find((each) => each.bucket !== undefined)?.bucket;
  const isOfKind = (text: string): boolean =>
    declared.called(text).some((each) => each.kinds.some((kind) => kinds.includes(kind)));

  const likenessOf = (document: Document, literal: StringLiteral): Likeness | undefined => {
    const text = stringValue(literal);
    const isInBucket = isBucket && partsOfName(text).bucket === first.shortName;
    if (!isInBucket && !declared.called(text).some(isOurs)) return undefined;
    const meant = namedBy(names, document, literal);
    if (isInBucket && meant.some((each) => each.bucket === first.shortName)) return "use";
    // The name of a tester may also be what finds its builder.
    const seen = declared.seenAt(document, literal);
    if (seen.length > 0)
      return !seen.some(isOurs) && named.some((each) => isUsedAt(each, document, literal)) ? "other" : undefined;
    if (meant.length > 0) return meant.some(isOurs) ? "use" : undefined;

    const { isKnown, refersTo, declares } = roleOf(names, document, literal);
    if (refersTo.length + declares.length > 0 && !isInBucket) return undefined;
    if (text !== first.shortName && declared.called(text).length > 0) return "likely";
    const beside = bucket === undefined ? undefined : bucketBeside(declared, document, literal);
    if (beside !== undefined) return beside === bucket ? "likely" : undefined;
    const siblings = collectionAround(document, literal);
    if (siblings && siblings.filter(isOfKind).length > FEW_NAMES) return "likely";
    if (!isKnown && !hasRun(declared, document, literal)) return "unproved";
    return siblings && !isKnown ? "listed" : "other";
  };
  return workspace.mentioning(first.shortName, files).flatMap((document) =>
    document.nodes.flatMap((literal) => {
      if (literal.kind !== "String" || !literal.text.includes(first.shortName)) return [];
      const isCode = document.parentOf(literal)?.kind !== "LoadItem" && !isPath(document, literal);
      const likeness = isCode ? likenessOf(document, literal) : undefined;
      return likeness ? [{ document, literal, likeness }] : [];
    }),
  );
}

/** The strings of the list that a string is an item of, of the dict that it is a key of, or of its comparison. */
function collectionAround(document: Document, literal: StringLiteral): string[] | undefined {
  const parent = document.parentOf(literal);
  const textsOf = (nodes: readonly Node[]): string[] =>
    nodes.flatMap((each) => (each.kind === "String" ? stringValue(each) : []));
  if (parent?.kind === "List" || parent?.kind === "Tuple") return textsOf(parent.elements);
  if (parent?.kind === "Binary" && ["==", "!=", "in", "not in"].includes(parent.operator)) return [];
  const dict = parent?.kind === "DictEntry" && parent.key === literal ? document.parentOf(parent) : undefined;
  return dict && textsOf(childrenOf(dict).map((entry) => (entry.kind === "DictEntry" ? entry.key : entry)));
}

function isUsedAt({ uses }: DeclaredName, { file }: Document, { start }: StringLiteral): boolean {
  return uses.some((use) => use.file === file && use.start === start);
}

/** The bucket that a string goes with, as in `("ci", "linux")` or `{"ci": ["linux"]}`. */
function bucketBeside(declared: Declared, document: Document, literal: StringLiteral): string | undefined {
  const buckets = new Set(declared.withShortName(stringValue(literal)).map(({ bucket }) => bucket));
  const isBucket = (text: string): boolean =>
    buckets.has(text) || declared.withShortName(text).some(({ kinds }) => kinds.includes(KINDS.BUCKET));
  const keys = document.pathTo(literal.start + 1).flatMap((node) => {
    if (node.kind === "Tuple") return node.elements.slice(0, 1);
    return node.kind === "DictEntry" ? node.key : [];
  });
  return keys.flatMap((key) => (key.kind === "String" && key !== literal ? stringValue(key) : [])).findLast(isBucket);
}

/** A call that was to declare something and has not, has not run in this sense. */
function hasRun(declared: Declared, document: Document, literal: StringLiteral): boolean {
  const { file } = document;
  const around = document.pathTo(literal.start + 1);
  const owner = around.findLast(
    (node) => node.kind === "Def" && node.body.statements.some((each) => encloses(each, literal)),
  );
  if (!declared.hasRun(file) || (owner?.kind === "Def" && !declared.wasCalled(file, owner.name.start))) return false;
  const call = passingsIn(document.module).get(literal.start)?.call;
  if (
    call?.callee.kind === "Name" &&
    document.scopes.bindingOf(call.callee) &&
    declared.calleesAt(file, call.callee).length === 0
  )
    return false;
  return !declared.all.some(({ isGuessed, whole }) => isGuessed && whole.file === file && encloses(whole, literal));
}
