import { defineCheck } from "../../src/lint/check.js";
import { calledName, keywordArgument } from "../../src/syntax/shapes.js";
import { anyHasType } from "../expressions/typed.js";

export const depsetItems = defineCheck({
  name: "depset-items",
  group: "lucicfg",
  default: "on",
  summary: "A depset is built with `items`, or from another depset as its first argument.",
  why: "Bazel has replaced that parameter by `direct` and `transitive`.",
  example: { bad: "files = depset(items = [main])", good: "files = depset(direct = [main])" },
  visit: (file) => ({
    Call(call) {
      const [first] = call.args;
      if (!first || calledName(call) !== "depset") return;
      const items = keywordArgument(call, "items");
      if (items) file.report(items, "`depset` no longer takes `items`. Use `direct` or `transitive`.");
      else if (anyHasType(file, "depset", [first], first))
        file.report(first, "Pass a depset as `transitive = [...]`, not as the first argument.");
    },
  }),
});
