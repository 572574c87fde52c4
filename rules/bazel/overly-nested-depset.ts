import { isPlainAssignment } from "../../src/syntax/scopes.js";
import { defineCheck } from "../../src/lint/check.js";
import { calledName, keywordArgument } from "../../src/syntax/shapes.js";

export const overlyNestedDepset = defineCheck({
  name: "overly-nested-depset",
  group: "lucicfg",
  default: "on",
  summary: "A loop wraps a depset in a new one on every turn.",
  why: "The result is as deep as the loop is long, and slow to flatten.",
  example: {
    bad: "def merge(files, deps):\n    for dep in deps:\n        files = depset(transitive = [files, dep])\n    return files",
    good: "def merge(files, deps):\n    return depset(transitive = [files] + deps)",
  },
  visit(file) {
    let loopEnd = 0;
    return {
      For: ({ end }) => void (loopEnd = Math.max(loopEnd, end)),
      Assignment(assignment) {
        const { target, value } = assignment;
        if (
          assignment.start >= loopEnd ||
          target.kind !== "Name" ||
          value.kind !== "Call" ||
          calledName(value) !== "depset"
        )
          return;
        const transitive = keywordArgument(value, "transitive")?.value;
        if (transitive?.kind !== "List" || !isPlainAssignment(assignment)) return;
        if (!transitive.elements.some((each) => each.kind === "Name" && each.name === target.name)) return;
        file.report(
          assignment,
          `\`${target.name}\` gets deeper on every turn. Collect the parts in a list, and build one depset after the loop.`,
        );
      },
    };
  },
});
