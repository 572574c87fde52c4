import { didYouMean, nearest } from "../../src/base/suggest.js";
import type { Edit } from "../../src/findings/finding.js";
import type { Comment } from "../../src/syntax/tree.js";

const LOOKALIKE = /(build(?:ifier|ozer)|lucifmt)\s*:\s*disable\b\s*=?\s*([\w-]*)/gi;
/** The checks that buildifier has gained since the version that lucicfg uses. A tree may be linted with both. */
const LATER_CHECK =
  /^(?:attr-(?:licenses|applicable_licenses|package-metadata)|dict-method-named-arg|native-(?:cc|java|proto|sh)-[a-z-]+|allowed-symbol-load-locations|canonical-repository|external-path|symbol-load-location)$/;
const MORE_NAMES = /(?:,\s*[\w-]+(?![\w-]|\s*:))+/y;

export interface DirectiveFault {
  readonly message: string;
  readonly unsafeFix?: Edit[] | undefined;
}

/** What is wrong with the first thing in a comment that resembles a directive and does not work as one. */
export function directiveFault({ text, start }: Comment, checkNames: ReadonlySet<string>): DirectiveFault | undefined {
  if (!text.includes(":")) return undefined;
  for (const { 0: written, 1: writtenTool = "", 2: word = "", index } of text.matchAll(LOOKALIKE)) {
    const name = word.toLowerCase();
    const isOurs = writtenTool.toLowerCase() === "lucifmt";
    const tool = isOurs ? "buildifier" : writtenTool;
    const directive = (each: string): string => `${tool}: disable=${each}`;
    const rewrite = (names: readonly string[], length = written.length): Edit[] => [
      { start: start + index, end: start + index + length, text: names.map(directive).join(" ") },
    ];
    if (name === "") return { message: `This names no check, so it silences nothing. Write \`${directive("NAME")}\`.` };
    if (!checkNames.has(name) && !LATER_CHECK.test(name)) {
      const meant = nearest(name, checkNames);
      return {
        message: `There is no check \`${word}\`.${didYouMean(meant)}`,
        unsafeFix: meant?.isSure ? rewrite([meant.text]) : undefined,
      };
    }
    if (written.toLowerCase() !== directive(name).toLowerCase()) {
      return {
        message: `This silences nothing unless it is ${isOurs ? "written as lucicfg reads it:" : "spaced exactly as"} \`${directive(name)}\`.`,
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
