import { messageOf } from "../base/wording.js";
import type { Finding } from "../findings/finding.js";
import { FILE_START, type FileRange } from "../findings/finding.js";
import { isWhole } from "../findings/outcome.js";
import { type PluginDeclaration } from "../lint/check-interface.js";
import type { Catalogue } from "../lint/check-list.js";
import { argumentsOf, declarationsOf, type SeenDeclaration } from "../lucicfg/declarations.js";
import { outcomeOf, rangeAt } from "../lucicfg/findings.js";
import { cutTo, PlainDataMaker } from "../lucicfg/plain-data.js";
import type { ScriptRun } from "../lucicfg/run-script.js";

const MAX_PARTS = 200_000;

/** Runs the checks of plugins that look at what a run has declared. */
export function declarationFindings(run: ScriptRun, catalogue: Catalogue): Finding[] {
  const { graph, entry } = run.script;
  const checks = catalogue.filter(({ declaration, project }) => declaration ?? project);
  const seen = checks.length > 0 ? declarationsOf(graph) : [];
  const maker = new PlainDataMaker();
  return checks.flatMap(({ name: category, declaration: onEach, project: onAll }) => {
    const findings: Finding[] = [];
    const view = (each: SeenDeclaration): PluginDeclaration =>
      viewOf(each, maker, (finding) => findings.push({ ...finding, category }));
    const attempt = (hook: () => void, place: FileRange): boolean => {
      try {
        hook();
        return true;
      } catch (error) {
        findings.push({
          ...place,
          category: "internal",
          message: `The check \`${category}\` failed here: ${messageOf(error)}`,
          actionable: true,
          isEvaluated: true,
        });
        return false;
      }
    };
    const isSound = !onEach || seen.every((each) => attempt(() => onEach(view(each)), rangeAt(each.place)));
    const start = { file: entry.file, start: FILE_START, end: FILE_START };
    if (isSound && onAll)
      attempt(() => onAll({ declarations: seen.map(view), isComplete: isWhole(outcomeOf(run)) }), start);
    return findings;
  });
}

/** Each hook gets values of its own, so that none can change what another one sees. They are made when first read. */
function viewOf(
  { node, rule, name, place }: SeenDeclaration,
  maker: PlainDataMaker,
  add: (finding: Omit<Finding, "category">) => void,
): PluginDeclaration {
  let values: PluginDeclaration["arguments"] | undefined;
  return {
    rule,
    name,
    get arguments() {
      values ??= Object.fromEntries(
        argumentsOf(node, maker.of).map((each) => [each.name, cutTo(each.value, MAX_PARTS).data]),
      );
      return values;
    },
    report(message: unknown, argument?: string) {
      if (typeof message !== "string") throw new TypeError("a message must be a string");
      const at = argumentsOf(node, maker.of).find((each) => each.name === argument)?.place ?? place;
      const related = at === place ? undefined : [{ ...rangeAt(place), message: "It is declared here." }];
      add({ ...rangeAt(at), message, actionable: true, isEvaluated: true, related });
    },
  };
}
