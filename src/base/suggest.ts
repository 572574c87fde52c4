import { memoize } from "./memo.js";
import { addTo } from "./multimap.js";
import { compareStrings } from "./order.js";

export interface Suggestion {
  readonly text: string;
  /** Whether the word can only be a slip for this one, so that a fix may put it in its place. */
  readonly isSure: boolean;
}

/** Comparing takes the square of the length, and nobody types a longer name. */
const MAX_LENGTH = 200;
/** How many words are compared with every candidate. More would take the square of the size of the file. */
const FULL_SEARCHES = 50;

/** Suggests, for any number of misspelt words, the nearest of one list of candidates. */
export class Speller {
  private readonly candidates: readonly string[];
  private searches = 0;
  private index: Map<string, string[]> | undefined;

  constructor(candidates: Iterable<string>) {
    this.candidates = [...new Set(candidates)].filter(({ length }) => length <= MAX_LENGTH);
  }

  /**
   * The nearest candidate, if one is near enough: within a third of the word's length, or one edit. Case is ignored, a
   * swap of neighbours is one edit, and ties go alphabetically.
   */
  readonly suggest = memoize((word: string): Suggestion | undefined => {
    if (word.length > MAX_LENGTH) return undefined;
    let least = Math.max(1, Math.floor(word.length / 3));
    let best: string[] = [];
    for (const candidate of ++this.searches <= FULL_SEARCHES ? this.candidates : this.withinOneEdit(word)) {
      if (candidate === word || Math.abs(candidate.length - word.length) > least) continue;
      const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
      if (distance < least) [least, best] = [distance, []];
      if (distance === least) best.push(candidate);
    }
    const [text] = best.sort(compareStrings);
    return text === undefined ? undefined : { text, isSure: best.length === 1 && isSlip(word, text) };
  });

  /** Two words that are one edit apart become the same when at most one letter is dropped from each. */
  private withinOneEdit(word: string): Set<string> {
    const index = this.index ?? new Map<string, string[]>();
    if (!this.index)
      for (const each of this.candidates) for (const form of withOneLetterLess(each)) addTo(index, form, each);
    this.index = index;
    return new Set(withOneLetterLess(word).flatMap((form) => index.get(form) ?? []));
  }
}

export function nearest(word: string, candidates: Iterable<string>): Suggestion | undefined {
  return new Speller(candidates).suggest(word);
}

/** ` Did you mean ...?` to end a message with, or nothing. */
export function didYouMean(suggestion: Pick<Suggestion, "text"> | undefined): string {
  return suggestion ? ` Did you mean \`${suggestion.text}\`?` : "";
}

function withOneLetterLess(word: string): string[] {
  const lower = word.toLowerCase();
  return Array.from({ length: lower.length + 1 }, (_, at) => lower.slice(0, at) + lower.slice(at + 1));
}

/**
 * `POOL_V1` and `POOL_V2`, or `ci_pool` and `cq_pool`, are near but name different things. So only a difference inside
 * a long word counts as a slip.
 */
function isSlip(written: string, meant: string): boolean {
  const wordsOf = (name: string): string[] => name.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
  const [ours, theirs] = [wordsOf(written), wordsOf(meant)];
  if (ours.join("") === theirs.join("")) return true;
  const isNear = (word: string, index: number): boolean => {
    const distance = editDistance(ours[index] ?? "", word);
    return distance === 0 || (distance === 1 && word.length >= 4 && !/\p{N}/u.test(word));
  };
  return ours.length === theirs.length && theirs.every(isNear);
}

/** An edit adds, drops or changes a character, or swaps two neighbours. */
export function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = (above[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = isSwap ? (twoAbove[j - 2] ?? 0) + 1 : Infinity;
      row.push(Math.min(change, swap, (above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length] ?? 0;
}
