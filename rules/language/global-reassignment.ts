import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { localNameSpan } from "../../src/syntax/shapes.js";
import type { Node } from "../../src/syntax/tree.js";
import { redefinedVariable } from "../names/redefined-variable.js";

export const globalReassignment = defineCheck({
  name: "global-reassignment",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A name is bound twice at top level.",
  why: "lucicfg lets a file bind each global once, by one assignment, `def` or `load`. Even `+=` counts.",
  example: { bad: 'POOLS = ["ci"]\nPOOLS += ["try"]', good: 'POOLS = ["ci", "try"]' },
  defersTo: [redefinedVariable],
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { scopes, module } = file.facts;
      const rebound = [...scopes.file.bindings.values()].filter(({ sites }) => sites.length > 1);
      if (rebound.length === 0) return;
      const topLevel = new Set<Node>(module.body.statements.filter(({ kind }) => kind !== "For"));
      for (const { name, sites } of rebound) {
        const direct = sites.filter(({ owner }) => topLevel.has(owner));
        const firstLoad = direct.find(({ owner }) => owner.kind === "Load");
        for (const site of direct) {
          const first = site.owner.kind === "Load" ? firstLoad : direct[0];
          const span = site.at.kind === "Name" ? site.at : localNameSpan(site.at);
          if (!first || first === site) continue;
          file.report(
            span,
            `\`${name}\` is already bound on line ${first.at.line}, and a global can be bound only once. Use another name.`,
          );
        }
      }
    },
  }),
});
