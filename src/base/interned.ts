/**
 * V8's one copy of a string, which is the one that it uses as a property key. Two such copies are compared by address,
 * and unlike a slice of a file's text, one keeps nothing else in memory.
 */
export function interned(word: string): string {
  // Without a prototype, V8 keeps the object as a table, and makes no hidden class for each word.
  return Object.keys({ __proto__: null, [word]: true })[0] ?? word;
}
