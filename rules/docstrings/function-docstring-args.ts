import { isAscii, needsDocumentation, parameterLabels } from "../../src/analysis/docstrings.js";
import { didYouMean, Speller } from "../../src/base/suggest.js";
import { listed } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";

export const functionDocstringArgs = defineCheck({
  name: "function-docstring-args",
  group: "lucicfg",
  default: "on",
  summary: "The `Args:` section of a docstring does not match the function's parameters.",
  why: "A missing or stale entry misleads whoever calls the function.",
  example: {
    bad: 'def pool(name, os):\n    """Declares a pool.\n\n    Arguments:\n      name: its name.\n    """',
    good: 'def pool(name, os):\n    """Declares a pool.\n\n    Args:\n      name: its name.\n      os: what it runs.\n    """',
  },
  fix: {
    safety: "safe",
    title: () => "Rename the heading to `Args:`",
    does: "Renames the heading `Arguments:` to `Args:`. Entries have to be written by hand.",
  },
  visit: (file) => ({
    Def(def) {
      const docstring = file.facts.docstring(def);
      if (!docstring) return;
      const { literal, headings, entries } = docstring;
      const heading = headings.get("Arguments:");
      if (heading) {
        const safeFix = file.text(heading) === "Arguments:" ? replace(heading, "Args:") : undefined;
        file.report(heading, "Write the heading as `Args:`.", { safeFix });
      }
      const labels = new Set(parameterLabels(def));
      const missing = [...labels].filter((label) => !entries.has(label));
      if ([...entries.keys()].some(isAscii) || needsDocumentation(def, file.facts.source)) {
        if (missing.length > 0) {
          file.report(
            literal,
            `The docstring of \`${def.name.name}\` does not describe ${listed(missing)}. ${remedy(entries.size)}`,
          );
        } else if (![...labels].every(isAscii)) {
          file.markSuppressionsUsed(literal);
        }
      }
      const speller = new Speller(missing);
      for (const [name, span] of entries) {
        if (labels.has(name)) continue;
        const starred = [`*${name}`, `**${name}`].find((label) => labels.has(label) && !entries.has(label));
        const meant = starred ? { text: starred } : speller.suggest(name);
        file.report(
          span,
          `\`${def.name.name}\` has no parameter \`${name}\`.${didYouMean(meant) || " Remove the entry."}`,
        );
      }
    },
  }),
});

function remedy(entryCount: number): string {
  return entryCount > 0
    ? "Add to its `Args:` section."
    : "Add a line `Args:` with an indented `name: meaning` for each.";
}
