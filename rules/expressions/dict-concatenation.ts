import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import { alwaysHasType, anyHasType, operations } from "./typed.js";

export const dictConcatenation = defineCheck({
  name: "dict-concatenation",
  group: "lucicfg",
  default: "on",
  summary: "Dicts are joined with `+`.",
  why: "Starlark has dropped `+` for dicts; `|` joins them.",
  example: { bad: 'dimensions = BASE + {"os": "Linux"}', good: 'dimensions = BASE | {"os": "Linux"}' },
  fix: {
    safety: "unsafe",
    title: () => "Join the dicts with `|`",
    does: "Puts `|` for `+`. The types are inferred, and may be wrong.",
  },
  visit: (file) =>
    operations(file, ["+"], ({ span, sign, left, right }) => {
      if (anyHasType(file, "dict", [left, right], span))
        file.report(span, "Join dicts with `|`, not `+`.", {
          unsafeFix: [left, right].some((side) => alwaysHasType(file, "dict", side)) ? replace(sign, "|") : undefined,
        });
    }),
});
