import { defineCheck } from "../../src/lint/check.js";
import { callMethod } from "../../src/lint/edits.js";
import { alwaysHasType, anyHasType, iterables } from "./typed.js";

export const stringIteration = defineCheck({
  name: "string-iteration",
  group: "lucicfg",
  default: "on",
  summary: "A string is iterated over.",
  why: "Unlike in Python, that fails. Often a list of strings was meant.",
  example: { bad: 'letters = [c for c in "abc"]', good: 'letters = [c for c in "abc".elems()]' },
  fix: {
    safety: "unsafe",
    title: () => "Add `.elems()`",
    does: "Adds `.elems()`. The type is inferred, and may be wrong.",
  },
  visit: (file) =>
    iterables(["all", "any", "reversed", "max", "min"], (iterable) => {
      if (!anyHasType(file, "string", [iterable], iterable)) return;
      file.report(iterable, "A string is not iterable. Add `.elems()`, or put it in a list.", {
        unsafeFix: alwaysHasType(file, "string", iterable) ? callMethod(iterable, "elems") : undefined,
      });
    }),
});
