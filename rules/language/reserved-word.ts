import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { RESERVED_WORDS } from "../../src/syntax/reserved-words.js";
import type { Span } from "../../src/syntax/tree.js";

export const reservedWord = defineCheck({
  name: "reserved-word",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A reserved word, such as `try`, `from` or `import`, is used as a name.",
  why: "`lucicfg fmt` accepts the file, but `lucicfg generate` cannot read it.",
  example: { bad: 'BUCKETS = struct(ci = "ci", try = "try")', good: 'BUCKETS = struct(ci = "ci", try_ = "try")' },
  applies: isLucicfgModule,
  visit(file) {
    const check = (word: string, span: Span): void => {
      if (!RESERVED_WORDS.has(word)) return;
      file.report(span, `\`${word}\` is a reserved word in Starlark. Choose another name, such as \`${word}_\`.`);
    };
    return {
      Name: (node) => check(node.name, node),
      Dot: ({ member, end }) => check(member, { start: end - member.length, end }),
    };
  },
});
