import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { repeats } from "../../src/base/repeats.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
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
  group: "semantic",
  default: "advice",
  summary: "A ref, cache, verifier, view entry or the like is listed twice.",
  why: "lucicfg or Change Verifier rejects the repetition.",
  example: {
    bad: 'luci.list_view(name = "try", entries = ["linux", "linux"])',
    good: 'luci.list_view(name = "try", entries = ["linux", "mac"])',
  },
  applies: isLucicfgModule,
  inspect({ name, passed }) {
    const [parameters, by] = LISTS.get(name) ?? [];
    if (!parameters) return;
    const elements = [...passed].flatMap(([parameter, argument]) =>
      parameters.includes(parameter) ? partsOf(argument, "elements") : [],
    );
    for (const { item, key, first } of repeats(elements, ({ seen }) =>
      seen?.kind === "string" ? seen.value : undefined,
    )) {
      const where = first.line === undefined ? "" : `; it is already on line ${first.line}`;
      item.report(`${by} refuses ${quoted(key)} a second time${where}. Remove one of them.`);
    }
  },
});
