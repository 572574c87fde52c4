import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/analysis/literals.js";
import { repeats } from "../../src/analysis/repeats.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Expression } from "../../src/syntax/tree.js";
import { partsOf, type Refuser } from "./value-rules.js";

/** The lists of each function that may hold a string only once between them, and who says so. */
const LISTS: ReadonlyMap<string, readonly [readonly string[], Refuser]> = new Map([
  ["cq.refset", [["refs", "refs_exclude"], "Change Verifier"]],
  ["luci.cq_group", [["verifiers"], "lucicfg"]],
  ["luci.console_view", [["entries"], "lucicfg"]],
  ["luci.list_view", [["entries"], "lucicfg"]],
]);

export const repeatedEntry = defineCheck({
  name: "repeated-entry",
  summary: "A ref, verifier or view entry is listed twice.",
  why: "lucicfg or Change Verifier rejects the repetition.",
  example: {
    bad: 'luci.list_view(name = "try", entries = ["linux", "linux"])',
    good: 'luci.list_view(name = "try", entries = ["linux", "mac"])',
  },
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { facts } = file;
      const textOf = (element: Expression): string | undefined => {
        const known = facts.values.known(element);
        return known?.kind === "string" ? known.value : undefined;
      };
      for (const { name, passed } of facts.apiCalls) {
        const [parameters, by] = LISTS.get(name) ?? [];
        if (!parameters) continue;
        const elements = [...passed].flatMap(([parameter, { value }]) =>
          parameters.includes(parameter) ? partsOf(facts, value, "elements") : [],
        );
        for (const { item, key, first } of repeats(elements, textOf)) {
          file.report(
            item,
            `${by} refuses ${quoted(key)} a second time; it is already on line ${first.line}. Remove one of them.`,
          );
        }
      }
    },
  }),
});
