/** Words of Python that Starlark keeps for itself. The formatter accepts them as names, as buildifier does. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  "as async await class del except finally from global import is nonlocal raise try while with yield".split(" "),
);
