/** The UTF-8 bytes of a text, one per character, so that `<` and `===` compare bytewise. */
export function utf8Bytes(text: string): string {
  return /[^\0-\x7f]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

export function compareStrings(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Orders texts as their UTF-8 bytes do, which differs from the order of UTF-16 units. */
export function compareBytewise(a: string, b: string): number {
  return compareStrings(utf8Bytes(a), utf8Bytes(b));
}

/** How many values of a sorted list are less than `limit`. */
export function countBelow(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
