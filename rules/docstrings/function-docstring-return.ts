import { needsDocumentation } from "../../src/analysis/docstrings.js";
import { defineCheck } from "../../src/lint/check.js";
import { ownStatements } from "../../src/syntax/walk.js";

const BODY = '    os = host_os()\n    cpu = host_cpu()\n    check(os, cpu)\n    return os + "-" + cpu';

export const functionDocstringReturn = defineCheck({
  name: "function-docstring-return",
  group: "lucicfg",
  default: "on",
  summary: "A public function of five or more statements returns a value that its docstring does not describe.",
  why: "Starlark has no types, so the docstring is the only place that says what comes back.",
  example: {
    bad: `def platform():\n    """Names the platform."""\n${BODY}`,
    good: `def platform():\n    """Names the platform.\n\n    Returns:\n      A string such as "linux-arm64".\n    """\n${BODY}`,
  },
  visit: (file) => ({
    Def(def) {
      const docstring = file.facts.docstring(def);
      if (!docstring || docstring.headings.has("Returns:") || !needsDocumentation(def, file.facts.source)) return;
      if (!ownStatements(def.body).some((statement) => statement.kind === "Return" && statement.value)) return;
      const message = `\`${def.name.name}\` returns a value. Describe it under a line that holds only \`Returns:\`.`;
      file.report(docstring.literal, message);
    },
  }),
});
