import { messageOf } from "../base/wording.js";
import type { Category } from "../findings/categories.js";
import type { Finding } from "../findings/finding.js";
import type { Catalogue } from "../lint/check-list.js";
import { argumentsOf, declarationsOf } from "../lucicfg/declarations.js";
import { rangeAt } from "../lucicfg/findings.js";
import { cutTo, PlainDataMaker } from "../lucicfg/plain-data.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import type { Site } from "../starlark/trace.js";

const MAX_PARTS = 200_000;

/** Runs the checks of plugins that look at what a run has declared. */
export function declarationFindings({ script }: ScriptRun, catalogue: Catalogue): Finding[] {
  const checks = catalogue.filter(({ declaration }) => declaration);
  const declarations = checks.length > 0 ? declarationsOf(script.graph) : [];
  const findings: Finding[] = [];
  const maker = new PlainDataMaker();
  for (const { name: category, declaration: judge } of checks) {
    for (const { node, rule, name, place } of declarations) {
      const given = argumentsOf(node, (value) => cutTo(maker.of(value), MAX_PARTS).data);
      const add = (message: string, at: Site, as: Category = category): void => {
        const related = at === place ? undefined : [{ ...rangeAt(place), message: "It is declared here." }];
        findings.push({ ...rangeAt(at), category: as, message, actionable: true, isEvaluated: true, related });
      };
      const report = (message: unknown, argument?: string): void => {
        if (typeof message !== "string") throw new TypeError("a message must be a string");
        add(message, given.find((each) => each.name === argument)?.place ?? place);
      };
      try {
        judge?.({ rule, name, arguments: Object.fromEntries(given.map((each) => [each.name, each.value])), report });
      } catch (error) {
        add(`The check \`${category}\` failed here: ${messageOf(error)}`, place, "internal");
        break;
      }
    }
  }
  return findings;
}
