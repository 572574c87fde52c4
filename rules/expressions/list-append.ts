import type { Binding, BindingSite } from "../../src/syntax/scopes.js";
import { memoize } from "../../src/base/memo.js";
import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";

export const listAppend = defineCheck({
  name: "list-append",
  group: "lucicfg",
  default: "on",
  summary: "A single item is added to a list with `+=`.",
  why: "`append` says what is meant and builds no temporary list.",
  example: { bad: "def add(pools, name):\n    pools += [name]", good: "def add(pools, name):\n    pools.append(name)" },
  fix: {
    safety: "both",
    title: () => "Use `.append()`",
    does: "Safe if the variable is only ever given lists that are written out. Otherwise unsafe: on a repeated proto field `+=` makes a new list.",
  },
  visit(file) {
    const isPlain = memoize(isPlainList);
    return {
      Assignment(node) {
        const { operator, target, value } = node;
        if (operator !== "+=" || value.kind !== "List" || value.elements.length !== 1) return;
        const edits = [
          ...replace({ start: target.end, end: value.start + 1 }, ".append("),
          ...replace({ start: value.end - 1, end: value.end }, ")"),
        ];
        const isSafe = target.kind === "Name" && isPlain(file.facts.scopes.bindingAt(target));
        const hasMethods = ["Name", "Dot", "Index", "Parenthesized"].includes(target.kind);
        file.report(node, "Use `append` to add one item.", {
          safeFix: isSafe ? edits : undefined,
          unsafeFix: hasMethods ? edits : undefined,
        });
      },
    };
  },
});

/** In Bazel, even `+=` can make a list into something else: adding a `select` gives a `select`. */
function isPlainList(binding: Binding | undefined): boolean {
  const isList = ({ at, owner }: BindingSite): boolean =>
    owner.kind === "Assignment" &&
    owner.target === at &&
    ["=", "+="].includes(owner.operator) &&
    (owner.value.kind === "List" || (owner.value.kind === "Comprehension" && owner.value.body.kind !== "DictEntry"));
  const isDefinition = ({ owner }: BindingSite): boolean => owner.kind === "Assignment" && owner.operator === "=";
  return !!binding?.sites.every(isList) && binding.sites.some(isDefinition);
}
