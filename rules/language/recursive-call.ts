import { type FileFacts, isLucicfgModule } from "../../src/analysis/file-facts.js";
import { Nesting } from "../../src/analysis/nesting.js";
import { defineCheck } from "../../src/lint/check.js";
import { unparenthesized } from "../../src/syntax/shapes.js";
import type { Def, Expression, Lambda, Span } from "../../src/syntax/tree.js";

export const recursiveCall = defineCheck({
  name: "recursive-call",
  group: "semantic",
  default: "advice",
  summary: "A function calls itself.",
  why: "Starlark forbids recursion, so that every program ends. The call fails when it is reached.",
  example: {
    bad: "def total(n):\n    return n + total(n - 1) if n else 0",
    good: "def total(n):\n    result = 0\n    for i in range(n + 1):\n        result += i\n    return result",
  },
  applies: isLucicfgModule,
  visit(file) {
    const bodies = new Nesting<Span & { readonly owner: Def | Lambda }>();
    return {
      Def: (owner) => bodies.enter({ start: owner.start, end: owner.end, owner }),
      Lambda: (owner) => bodies.enter({ start: owner.start, end: owner.end, owner }),
      Call(call) {
        const owner = bodies.around(call).at(-1)?.owner;
        if (!owner || call.start < (owner.kind === "Def" ? owner.colon : owner.body.start)) return;
        const callee = unparenthesized(call.callee);
        if (refersTo(file.facts, callee, owner))
          file.report(callee, `\`${file.text(callee)}\` calls itself, which Starlark forbids. Use a \`for\` loop.`);
      },
    };
  },
});

function refersTo(facts: FileFacts, callee: Expression, owner: Def | Lambda): boolean {
  const root = callee.kind === "Dot" ? callee.object : callee;
  const binding = root.kind === "Name" ? facts.scopes.bindingOf(root) : undefined;
  const binder = binding?.sites.length === 1 ? binding.sites[0]?.owner : undefined;
  if (binder?.kind !== "Assignment" || binding?.scope.node) return root === callee && binder === owner;
  const target = facts.values.resolve(callee);
  return target?.kind === "function" && target.node === owner;
}
