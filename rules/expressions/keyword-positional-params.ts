import type { Edit } from "../../src/findings/finding.js";
import { defineCheck } from "../../src/lint/check.js";
import { removeCode } from "../../src/lint/edits.js";
import { isPositional } from "../../src/syntax/shapes.js";

const POSITIONAL: ReadonlyMap<string | undefined, readonly string[]> = new Map([
  ...["all", "any"].map((name): [string, string[]] => [name, ["elements"]]),
  ...["bool", "dir", "int", "len", "list", "repr", "select", "str", "tuple", "type"].map((name): [string, string[]] => [
    name,
    ["x"],
  ]),
  ["hasattr", ["x", "name"]],
  ["getattr", ["x", "name", "default"]],
]);

export const keywordPositionalParams = defineCheck({
  name: "keyword-positional-params",
  group: "lucicfg",
  default: "on",
  summary: "A built-in function gets by keyword an argument that it takes only by position.",
  why: "Most Starlark interpreters, lucicfg's among them, refuse the call.",
  example: { bad: 'os = getattr(spec, "os", default = None)', good: 'os = getattr(spec, "os", None)' },
  fix: {
    safety: "both",
    title: () => "Pass the argument by position",
    does: "Safe: drops the keyword. Unsafe if the function may not be the built-in, or another keyword stays before it.",
  },
  visit: (file) => ({
    Call({ callee, args }) {
      const isNative = callee.kind === "Dot" && callee.object.kind === "Name" && callee.object.name === "native";
      const name = callee.kind === "Name" ? callee.name : isNative ? callee.member : undefined;
      const keywords = POSITIONAL.get(name);
      if (!keywords || args.every(isPositional)) return;
      const binding = callee.kind === "Name" ? file.facts.scopes.bindingOf(callee) : undefined;
      const isOwn = binding?.sites.some(({ owner }) => owner.kind !== "Load");
      let isSafe = !isNative && !binding;
      let edits: Edit[] = [];
      args.slice(0, keywords.length).forEach((argument, index) => {
        if (argument.kind !== "KeywordArgument" || argument.keyword.name !== keywords[index]) {
          isSafe &&= isPositional(argument);
          return;
        }
        // lucicfg also reports calls of the file's own function of that name.
        if (isOwn) return file.markSuppressionsUsed(argument);
        if (file.isSilenced(argument)) isSafe = false;
        else edits = [...edits, ...removeCode(file.facts, { start: argument.start, end: argument.value.start })];
        const message = `\`${name}\` takes \`${argument.keyword.name}\` only by position. Drop the keyword.`;
        file.report(argument, message, isSafe ? { safeFix: edits } : { unsafeFix: edits });
      });
    },
  }),
});
