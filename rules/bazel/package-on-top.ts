import { isPlainAssignment } from "../../src/syntax/scopes.js";
import { defineCheck } from "../../src/lint/check.js";
import { moveAbove } from "../../src/lint/edits.js";
import { calledName, isLoneString } from "../../src/syntax/shapes.js";
import type { Statement } from "../../src/syntax/tree.js";

export const packageOnTop = defineCheck({
  name: "package-on-top",
  group: "lucicfg",
  default: "on",
  summary: "`package(...)` is called after other code.",
  why: "In Bazel it sets defaults for the whole file, so it belongs right after the loads.",
  example: {
    bad: 'library(name = "a")\n\npackage(features = [])',
    good: 'package(features = [])\n\nlibrary(name = "a")',
  },
  fix: { safety: "unsafe", title: () => "Move the call to the top", does: "Moves the call up, so it runs earlier." },
  visit: (file) => ({
    done() {
      const { statements } = file.facts.module.body;
      const call = statements.find((statement) => calleeOf(statement) === "package");
      const code = call && statements.find((statement) => !mayComeFirst(statement));
      if (!call || !code || code === call) return;
      file.report(call, `Move \`package(...)\` above the code on line ${code.line}.`, {
        unsafeFix: moveAbove(file.facts, call, code),
      });
    },
  }),
});

function calleeOf(statement: Statement): string | undefined {
  return statement.kind === "ExpressionStatement" ? calledName(statement.expression) : undefined;
}

function mayComeFirst(statement: Statement): boolean {
  if (statement.kind === "Assignment") return isPlainAssignment(statement);
  return (
    statement.kind === "Load" ||
    isLoneString(statement) ||
    ["licenses", "package_group"].includes(calleeOf(statement) ?? "")
  );
}
