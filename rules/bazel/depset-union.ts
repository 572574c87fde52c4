import { defineCheck } from "../../src/lint/check.js";
import type { Argument, Span } from "../../src/syntax/tree.js";
import { anyHasType, operations } from "../expressions/typed.js";

export const depsetUnion = defineCheck({
  name: "depset-union",
  group: "lucicfg",
  default: "on",
  summary: "Depsets are joined with `+`, `|` or `union`.",
  why: "Bazel has dropped these, because they nest depsets ever deeper.",
  example: { bad: "files = depset(sources) + headers", good: "files = depset(sources, transitive = [headers])" },
  visit(file) {
    const check = (span: Span, sides: readonly Argument[]): void => {
      if (anyHasType(file, "depset", sides, span)) file.report(span, "Join depsets with `depset(transitive = [...])`.");
    };
    if (!file.facts.source.text.includes("depset")) return {};
    return {
      ...operations(file, ["+", "|"], ({ span, left, right }) => check(span, [left, right])),
      Call(call) {
        const [first] = call.args;
        if (first && call.callee.kind === "Dot" && call.callee.member === "union")
          check(call, [call.callee.object, first]);
      },
    };
  },
});
