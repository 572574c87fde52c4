import { didYouMean, nearest } from "../../src/analysis/suggest.js";
import type { Edit } from "../../src/lint/check.js";
import type { Comment } from "../../src/syntax/tree.js";

const LOOKALIKE = /(build(?:ifier|ozer))\s*:\s*disable\b\s*=?\s*([\w-]*)/gi;
const MORE_NAMES = /(?:,\s*[\w-]+(?![\w-]|\s*:))+/y;

export interface DirectiveFault {
  readonly message: string;
  readonly unsafeFix?: Edit[] | undefined;
}

/** What is wrong with the first thing in a comment that resembles a directive and does not work as one. */
export function directiveFault({ text, start }: Comment, checkNames: ReadonlySet<string>): DirectiveFault | undefined {
  if (!text.includes(":")) return undefined;
  for (const { 0: written, 1: tool = "", 2: word = "", index } of text.matchAll(LOOKALIKE)) {
    const name = word.toLowerCase();
    const directive = (each: string): string => `${tool}: disable=${each}`;
    const rewrite = (names: readonly string[], length = written.length): Edit[] => [
      { start: start + index, end: start + index + length, text: names.map(directive).join(" ") },
    ];
    if (name === "") return { message: `This names no check, so it silences nothing. Write \`${directive("NAME")}\`.` };
    if (!checkNames.has(name)) {
      const meant = nearest(name, checkNames);
      return {
        message: `There is no check \`${word}\`.${didYouMean(meant)}`,
        unsafeFix: meant === undefined ? undefined : rewrite([meant]),
      };
    }
    if (written.toLowerCase() !== directive(name).toLowerCase()) {
      return {
        message: `This silences nothing unless it is spaced exactly as \`${directive(name)}\`.`,
        unsafeFix: rewrite([name]),
      };
    }
    MORE_NAMES.lastIndex = index + written.length;
    const more = MORE_NAMES.exec(text)?.[0] ?? "";
    const others = more.split(/,\s*/).slice(1);
    const [second] = others;
    // After a comma and a space, a word that is no check's name is prose.
    if (second !== undefined && (checkNames.has(second.toLowerCase()) || !/^,\s/.test(more))) {
      const message = `Only the first name counts. Write \`${directive(second)}\` as a directive of its own.`;
      return { message, unsafeFix: rewrite([name, ...others], written.length + more.length) };
    }
  }
  return undefined;
}
