import { Nesting } from "../../src/analysis/nesting.js";
import { defineCheck } from "../../src/lint/check.js";
import { unparenthesized } from "../../src/syntax/shapes.js";
import type { Def, Lambda, Span } from "../../src/syntax/tree.js";

export const recursiveCall = defineCheck({
  name: "recursive-call",
  summary: "A function calls itself.",
  why: "Starlark forbids recursion, so that every program ends. The call fails when it is reached.",
  example: {
    bad: "def total(n):\n    return n + total(n - 1) if n else 0",
    good: "def total(n):\n    result = 0\n    for i in range(n + 1):\n        result += i\n    return result",
  },
  visit(file) {
    const bodies = new Nesting<Span & { readonly owner: Def | Lambda }>();
    return {
      Def: (owner) => bodies.enter({ start: owner.start, end: owner.end, owner }),
      Lambda: (owner) => bodies.enter({ start: owner.start, end: owner.end, owner }),
      Call(call) {
        const owner = bodies.around(call).at(-1)?.owner;
        if (!owner || call.start < (owner.kind === "Def" ? owner.colon : owner.body.start)) return;
        const { scopes, values, place } = file.facts;
        const callee = unparenthesized(call.callee);
        const sites = callee.kind === "Name" ? scopes.bindingOf(callee)?.sites : undefined;
        const target = values.resolve(callee);
        const isGlobalSelf =
          target?.kind === "function" && target.start === owner.start && target.home.path === place.path;
        if (!isGlobalSelf && !(sites?.length === 1 && sites[0]?.owner === owner)) return;
        file.report(callee, `\`${file.text(callee)}\` calls itself, which Starlark forbids. Use a \`for\` loop.`);
      },
    };
  },
});
