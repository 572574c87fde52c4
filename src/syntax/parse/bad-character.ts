import { StarlarkSyntaxError } from "../syntax-error.js";

const HINTS: readonly (readonly [RegExp, string])[] = [
  [
    /[\u2018-\u201f\u00ab\u00bb\u2039\u203a\u2032\u2033\u00b4]/,
    "is a typographic quote. Use a straight one, `\"` or `'`",
  ],
  [/[\u00a0\u202f]/, "is a no-break space. Use an ordinary space"],
  [/\ufeff/, "is a byte order mark in the middle of the file. Remove it"],
  [/[\u2010-\u2015\u2212]/, "is a typographic dash. Use `-`"],
  [/\p{Z}/u, "is a special space. Use an ordinary one"],
  [/\p{C}/u, "is an invisible or control character. Remove it"],
  [/\\/, "is a backslash, which outside a string can only stand at the very end of a line"],
  [/@/, "is `@`, but Starlark has no decorators and no `@` operator"],
  [/!/, "is `!`. Negation is spelled `not`"],
];

/** The error for a character that can start no token. */
export function badCharacter(text: string, at: number): StarlarkSyntaxError {
  const codePoint = text.codePointAt(at) ?? 0;
  const character = String.fromCodePoint(codePoint);
  const number = `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;
  const hint =
    HINTS.find(([pattern]) => pattern.test(character))?.[1] ??
    `is \`${character}\`, which is allowed only in strings and comments`;
  return new StarlarkSyntaxError(`${number} ${hint}.`, at, at + character.length);
}

const CONFLICT_MARKER = /(?:<{7}|={7}|>{7}|\|{7})(?= |$)/my;

/** Throws if the line that starts at `at` was left by an unfinished merge. */
export function refuseConflictMarker(text: string, at: number): void {
  CONFLICT_MARKER.lastIndex = at;
  if (CONFLICT_MARKER.test(text)) {
    throw new StarlarkSyntaxError("This is a merge conflict marker. Finish the merge first.", at, at + 7);
  }
}
