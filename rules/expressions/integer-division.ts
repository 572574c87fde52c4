import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import { alwaysHasType, anyHasType, operations } from "./typed.js";

export const integerDivision = defineCheck({
  name: "integer-division",
  group: "lucicfg",
  default: "on",
  summary: "Two integers are divided with `/`.",
  why: "`/` always gives a float, which most fields of a configuration refuse.",
  example: { bad: "shards = 10 / 2", good: "shards = 10 // 2" },
  fix: { safety: "unsafe", title: () => "Divide with `//`", does: "Puts `//` for `/`, which rounds down." },
  visit: (file) =>
    operations(file, ["/"], ({ span, sign, left, right }) => {
      // lucicfg reads `1e-3 / 2` as `1e - 3 / 2`.
      if (left.kind === "Number" && /e[-+]/i.test(left.text)) file.markSuppressionsUsed(span);
      if (!anyHasType(file, "int", [right], span) || !anyHasType(file, "int", [left], span)) return;
      const message = "`/` gives a float. Use `//` to divide integers, or `float(...)` if a float is meant.";
      file.report(span, message, {
        unsafeFix: [left, right].every((side) => alwaysHasType(file, "int", side)) ? replace(sign, "//") : undefined,
      });
    }),
});
