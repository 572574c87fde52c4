import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import { anyHasType, operations } from "./typed.js";

export const integerDivision = defineCheck({
  name: "integer-division",
  summary: "Two integers are divided with `/`.",
  why: "`/` always gives a float, which most fields of a configuration refuse.",
  example: { bad: "shards = 10 / 2", good: "shards = 10 // 2" },
  fix: "Unsafe: puts `//` for `/`, which rounds down.",
  visit: (file) =>
    operations(file, ["/"], ({ span, sign, left, right }) => {
      // lucicfg reads `1e-3 / 2` as `1e - 3 / 2`.
      if (left.kind === "Number" && /e[-+]/i.test(left.text)) file.excuse(span);
      if (!anyHasType(file, "int", [right], span) || !anyHasType(file, "int", [left], span)) return;
      const message = "`/` gives a float. Use `//` to divide integers, or `float(...)` if a float is meant.";
      file.report(span, message, { unsafeFix: replace(sign, "//") });
    }),
});
