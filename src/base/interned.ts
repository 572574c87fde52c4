/**
 * V8's one copy of a string, which is the one that it uses as a property key. Two such copies are compared by address,
 * and unlike a slice of a file's text, one keeps nothing else in memory.
 */
export function interned(word: string): string {
  return Object.keys({ [word]: true })[0] ?? word;
}
