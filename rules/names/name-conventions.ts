import { isPlainAssignment, targetNames } from "../../src/syntax/scopes.js";
import { defineCheck } from "../../src/lint/check.js";

export const nameConventions = defineCheck({
  name: "name-conventions",
  group: "lucicfg",
  default: "on",
  summary: "A variable's name mixes upper and lower case.",
  why: "Starlark uses `lower_case` for variables and `UPPER_CASE` for constants. Only Bazel providers, such as `FooInfo`, differ.",
  example: { bad: 'poolName = "ci"', good: 'pool_name = "ci"' },
  visit: (file) => ({
    Assignment(assignment) {
      if (!isPlainAssignment(assignment)) return;
      for (const target of targetNames(assignment.target)) {
        const { name } = target;
        if (name === name.toLowerCase() || isUpperCase(name) || isProviderName(name)) continue;
        const snake = name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})/gu, "_");
        file.report(
          target,
          `Write \`${name}\` as \`${snake.toLowerCase()}\`, or as \`${snake.toUpperCase()}\` if it is a constant.`,
        );
      }
    },
  }),
});

/** lucicfg maps one character to one, so `ß`, whose capital is `SS`, counts as upper case. */
function isUpperCase(text: string): boolean {
  return Array.from(text).every((each) => each.toUpperCase() === each || each.toUpperCase().length > each.length);
}

function isProviderName(name: string): boolean {
  const bare = name.replace(/^_/, "");
  const [first = ""] = bare;
  return name.endsWith("Info") && !bare.includes("_") && isUpperCase(first);
}
