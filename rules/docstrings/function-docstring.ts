import { docstringOf, needsDocumentation } from "../../src/analysis/docstrings.js";
import { defineCheck } from "../../src/lint/check.js";

const BODY = "    check(name)\n    pool(name)\n    bucket(name)\n    console(name)\n    notify(name)";

export const functionDocstring = defineCheck({
  name: "function-docstring",
  group: "lucicfg",
  default: "on",
  summary: "A public function of five or more statements has no docstring.",
  why: "Other files can load it, and their authors should not have to read its body.",
  example: {
    bad: `def team(name):\n${BODY}`,
    good: `def team(name):\n    """Sets up a team.\n\n    Args:\n      name: the team's name.\n    """\n${BODY}`,
  },
  visit: (file) => ({
    Def(def) {
      if (docstringOf(def.body) || !needsDocumentation(def, file.facts.source)) return;
      const message = `\`${def.name.name}\` has no docstring. Add one, or start the name with \`_\` if it is private.`;
      file.report({ start: def.start, end: def.colon }, message);
    },
  }),
});
