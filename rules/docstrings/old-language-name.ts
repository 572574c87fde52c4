import type { FileFacts } from "../../src/analysis/file-facts.js";
import type { Edit } from "../../src/findings/finding.js";
import { replace } from "../../src/lint/edits.js";
import type { Comment, StringLiteral } from "../../src/syntax/tree.js";

/** lucicfg spares the name where a `/` before it, or two bytes after it, suggests a path. */
const MENTION = /(?<!\/)skylark(?![\0-\x7f]\/)/giu;

export function mentionsOldName(text: string): boolean {
  return text.search(MENTION) >= 0;
}

/** The name as a word of a sentence. In an address, a path, code or the name of a parameter it means something else. */
const IN_PROSE = /(?<=^|[\s(#]|"""|''')skylark(?=$|[\s,;)!?]|'s\b|\.(?!\w)|"""|''')/giu;

/** Edits that put the new name, in the same case, for each mention in a comment or docstring that is surely prose. */
export function renameLanguage(facts: FileFacts, { text, start }: Comment | StringLiteral): Edit[] {
  const isCode = (word: string): boolean => text.startsWith("#!") || (word === "skylark" && facts.spellings.has(word));
  const mentions = [...text.replace(/`[^`]*`/g, (code) => "_".repeat(code.length)).matchAll(IN_PROSE)];
  return mentions.flatMap(({ 0: word, index }) => {
    const name = word === "SKYLARK" ? "STARLARK" : word.startsWith("S") ? "Starlark" : "starlark";
    return isCode(word) ? [] : replace({ start: start + index, end: start + index + word.length }, name);
  });
}
