import type { Edit } from "../../src/lint/check.js";

/** lucicfg spares the name where a `/` before it, or two bytes after it, suggests a path. */
const MENTION = /(?<!\/)skylark(?![\0-\x7f]\/)/giu;

export function mentionsOldName(text: string): boolean {
  return text.search(MENTION) >= 0;
}

/** Edits that put the new name, in the same case, for each mention in a text that starts at `offset`. */
export function renameLanguage(text: string, offset: number): Edit[] {
  return [...text.matchAll(MENTION)].map(({ 0: word, index }) => ({
    start: offset + index,
    end: offset + index + word.length,
    text: word === "SKYLARK" ? "STARLARK" : word.startsWith("S") ? "Starlark" : "starlark",
  }));
}
