import { repeats } from "../../src/base/repeats.js";
import { defineCheck } from "../../src/lint/check.js";

export const duplicateKeyword = defineCheck({
  name: "duplicate-keyword",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A call names one keyword twice.",
  why: "Starlark refuses the file. It is often left over from a merge.",
  example: { bad: 'x = dict(os = "Linux", os = "Mac")', good: 'x = dict(os = "Linux", cpu = "arm64")' },
  visit: (file) => ({
    Call({ args }) {
      for (const { item, key, first } of repeats(args, (each) =>
        each.kind === "KeywordArgument" ? each.keyword.name : undefined,
      )) {
        if (item.kind === "KeywordArgument")
          file.report(item.keyword, `\`${key}\` is already passed on line ${first.line}. Remove one of them.`);
      }
    },
  }),
});
