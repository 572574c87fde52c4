import { defineCheck } from "../../src/lint/check.js";
import { callMethod } from "../../src/lint/edits.js";
import type { Expression } from "../../src/syntax/tree.js";
import { alwaysHasType, anyHasType, iterables } from "../expressions/typed.js";

export const depsetIteration = defineCheck({
  name: "depset-iteration",
  group: "lucicfg",
  default: "on",
  summary: "A depset is iterated over.",
  why: "Flattening a depset is costly, so Bazel wants it spelt out.",
  example: { bad: "count = len(depset(files))", good: "count = len(depset(files).to_list())" },
  fix: {
    safety: "unsafe",
    title: () => "Add `.to_list()`",
    does: "Adds `.to_list()`. The type is inferred, and may be wrong.",
  },
  visit(file) {
    const check = (iterable: Expression): void => {
      if (!anyHasType(file, "depset", [iterable], iterable)) return;
      file.report(iterable, "A depset is not iterable. Add `.to_list()`.", {
        unsafeFix: alwaysHasType(file, "depset", iterable) ? callMethod(iterable, "to_list") : undefined,
      });
    };
    if (!file.facts.source.text.includes("depset")) return {};
    return {
      ...iterables(["all", "any", "depset", "len", "list", "max", "min", "sorted", "tuple"], check),
      Binary: ({ operator, right }) => (operator === "in" || operator === "not in" ? check(right) : undefined),
    };
  },
});
