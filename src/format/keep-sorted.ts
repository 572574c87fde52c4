import { compareStrings } from "../base/order.js";
import { commentsAt, hasMarker } from "../syntax/comments/comments.js";
import { actsAsBinary } from "../syntax/shapes.js";
import { isBytes, stringBytes } from "../syntax/strings.js";
import type { Comment, Comments, Expression, List, Node, StringLiteral } from "../syntax/tree.js";

/** What `keep sorted` asks for a list. `holder` is the statement, argument, parameter or entry whose value it is. */
export function keepSortedMode(list: List, holder: Node | undefined): "sort" | "deduplicate" | undefined {
  const [first, second] = list.elements;
  if (!first || !second || !(list.comments ?? first.comments ?? holder?.comments)) return undefined;
  const marked = (node: Node | undefined): boolean => !!node && hasMarker(commentsAt(node, "before"), "keep sorted");
  const directly = marked(list) || marked(first) || (holder?.kind === "ExpressionStatement" && marked(holder));
  const fromOutside = marked(holder) && !(holder?.kind === "Assignment" && actsAsBinary(holder.operator));
  if (!directly && !fromOutside) return undefined;
  if (hasMarker(commentsAt(first, "before"), "do not sort")) return "deduplicate";
  const hasCommentLines =
    commentsAt(list, "closing").length > 0 ||
    [list, ...list.elements].some((node) => commentsAt(node, "before").length > 0);
  return !directly && hasCommentLines ? "deduplicate" : "sort";
}

/** The list as it is printed. The tree is not changed. */
export function applyKeepSorted(list: List, holder: Node | undefined): List {
  const mode = keepSortedMode(list, holder);
  if (mode === undefined) return list;
  const copy = { ...list, comments: copyComments(list) };
  const elements = list.elements.map((element) => (isSortable(element) ? entryOf(element) : element));
  const kept = mode === "sort" ? sortRuns(elements) : deduplicate(elements, copy.comments.closing);
  return { ...copy, elements: kept.map((element) => ("literal" in element ? element.literal : element)) };
}

export function isSortable(element: Expression): element is StringLiteral {
  return element.kind === "String" && !isBytes(element);
}

/** A string of the list, with comments that may be changed. */
interface Entry {
  readonly literal: StringLiteral & { readonly comments: Comments };
  readonly value: string;
}

function entryOf(literal: StringLiteral): Entry {
  return { literal: { ...literal, comments: copyComments(literal) }, value: stringBytes(literal) };
}

function copyComments(node: Node): Comments {
  const copy = (place: keyof Comments): Comment[] => [...commentsAt(node, place)];
  return { before: copy("before"), trailing: copy("trailing"), after: [], closing: copy("closing") };
}

/** Hands the trailing comments of a removed duplicate to the string that stays. */
function inheritTrailing(kept: Entry, removed: Entry): void {
  const { before, trailing } = kept.literal.comments;
  for (const comment of removed.literal.comments.trailing) (trailing.length === 0 ? trailing : before).push(comment);
}

function deduplicate(elements: readonly (Entry | Expression)[], closing: Comment[]): (Entry | Expression)[] {
  const seen = new Map<string, Entry>();
  let orphans: Comment[] = [];
  const kept = elements.filter((element) => {
    if (!("literal" in element)) return true;
    const { comments } = element.literal;
    const earlier = seen.get(element.value);
    for (const comment of comments.before.splice(0)) orphans.push(comment);
    if (earlier) {
      inheritTrailing(earlier, element);
      return false;
    }
    seen.set(element.value, element);
    for (const comment of orphans) comments.before.push(comment);
    orphans = [];
    return true;
  });
  for (const comment of [...orphans, ...closing.splice(0)]) closing.push(comment);
  return kept;
}

/** A run is a series of strings; a comment line starts a new one. */
function sortRuns(elements: readonly (Entry | Expression)[]): (Entry | Expression)[] {
  const pieces: (Entry[] | Expression)[] = [];
  for (const element of elements) {
    const run = pieces.at(-1);
    if (!("literal" in element)) pieces.push(element);
    else if (Array.isArray(run) && element.literal.comments.before.length === 0) run.push(element);
    else pieces.push([element]);
  }
  return pieces.flatMap((piece): (Entry | Expression)[] => (Array.isArray(piece) ? sortRun(piece) : [piece]));
}

function sortRun(run: readonly Entry[]): Entry[] {
  const heading = run[0]?.literal.comments.before.splice(0) ?? [];
  const sorted = run
    .map((entry) => ({ entry, key: sortKey(entry.value) }))
    .sort((a, b) => compareStrings(a.key, b.key) || compareStrings(a.entry.value, b.entry.value));
  const kept: Entry[] = [];
  for (const { entry } of sorted) {
    const previous = kept.at(-1);
    if (kept.length === 0) for (const comment of heading) entry.literal.comments.before.push(comment);
    if (previous?.value === entry.value) inheritTrailing(previous, entry);
    else kept.push(entry);
  }
  return kept;
}

const PREFIXES = [":", "//", "@"];

/** Sorts by prefix, then by the pieces between `.` and `:`. The separator is made smaller than any byte. */
function sortKey(value: string): string {
  const phase = PREFIXES.findIndex((prefix) => value.startsWith(prefix)) + 1;
  return `${phase}${value.replaceAll("\0", "\0\x01").replace(/[.:]/g, "\0\0")}`;
}
