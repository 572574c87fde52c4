import { defineCheck } from "../../src/lint/check.js";
import { moveAbove } from "../../src/lint/edits.js";
import { calledName, isLoneString, isProtoLoad, topLevelLoads } from "../../src/syntax/shapes.js";
import type { Node } from "../../src/syntax/tree.js";

export const loadOnTop = defineCheck({
  name: "load-on-top",
  group: "lucicfg",
  default: "off",
  summary: "A `load` comes after other code.",
  why: "Readers look for a file's dependencies at its top.",
  example: { bad: 'POOL = "ci"\n\nload("//lib.star", "ci")', good: 'load("//lib.star", "ci")\n\nPOOL = "ci"' },
  fix: {
    safety: "unsafe",
    title: () => "Move the load to the top",
    does: "Moves the statement up, so the module runs earlier. Never one from `@proto`, and never past `exec` or `register`.",
  },
  visit: (file) => ({
    done() {
      const { module } = file.facts;
      const code = module.body.statements.find((statement) => statement.kind !== "Load" && !isLoneString(statement));
      if (!code) return;
      // A module may load protos that an earlier call registers, directly or in a module that it executes.
      const isBarrier = (node: Node): boolean =>
        node.kind === "Call" &&
        (calledName(node) === "exec" || (node.callee.kind === "Dot" && node.callee.member === "register"));
      const barrier = file.facts.nodes.find(isBarrier)?.start ?? Infinity;
      for (const statement of topLevelLoads(module).filter(({ start }) => start > code.start)) {
        file.report(statement, `Move this \`load\` above the code on line ${code.line}.`, {
          unsafeFix:
            isProtoLoad(statement) || barrier < statement.start ? undefined : moveAbove(file.facts, statement, code),
        });
      }
    },
  }),
});
