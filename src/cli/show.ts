// `--show-files`, `--show-config` and `--show-declarations`. Each returns the exit status.
import path from "node:path";
import { catching } from "../base/catching.js";
import { addTo } from "../base/multimap.js";
import { compareBytewise } from "../base/order.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { UsageError } from "../base/usage-error.js";
import { count } from "../base/wording.js";
import { ConfigError } from "../config/config-file.js";
import { ruleFor } from "../config/format-rules.js";
import { Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { diskFiles } from "../files/disk.js";
import { inside, relativePath, shownPath } from "../files/paths.js";
import { isFailure } from "../findings/categories.js";
import type { Finding } from "../findings/finding.js";
import { type Condition } from "../lucicfg/where.js";
import { headline } from "../report/concise.js";
import { declarationsJson, declarationsText } from "../report/declarations.js";
import { visible } from "../report/escape.js";
import { publicFinding } from "../report/json.js";
import { PLAIN } from "../report/style.js";
import { listDeclarations, matchesRule } from "../run/declarations.js";
import { fetchUnder } from "../run/fetch/fetch-missing.js";
import type { RunOptions } from "../run/run.js";
import { selectTasks } from "../run/select-tasks.js";
import type { CommandLine } from "./options.js";
import { STDERR, STDOUT, write, writeAll } from "./terminal.js";

export function showFiles(options: RunOptions): number {
  const { full, partial, findings } = selectTasks(options, new Planner(diskFiles(), BUILT_IN, options), BUILT_IN);
  const missing = options.paths.filter((file) => diskFiles().kind(file) === "missing");
  if (missing[0] !== undefined) throw new UsageError(`${shownPath(options.cwd, missing[0])} does not exist.`);
  const names = [...full, ...partial].map(({ file }) => shownPath(options.cwd, file)).sort(compareBytewise);
  write(STDOUT, names.map((name) => `${visible(name)}\n`).join(""));
  return tell(findings, options.cwd);
}

export function showConfig(options: RunOptions): number {
  const files = diskFiles();
  const planner = new Planner(files, BUILT_IN, options);
  const shown = (file: string): string => shownPath(options.cwd, file) || ".";
  const faults = options.paths.flatMap((named) => {
    const file = files.kind(named) === "directory" ? inside(named, "any.star") : named;
    const plan = catching(ConfigError, () => planner.of(file));
    if (plan instanceof ConfigError) return [plan.finding];
    const { root, globals } = plan.config;
    const { rules, file: rulesFile = "" } = planner.configuration.rulesOf(root);
    const rule = ruleFor(rules, relativePath(root, file));
    const order = rule?.argumentOrder
      ? `sorts ${[...rule.argumentOrder, "then the rest by name"].join(", ")}`
      : "keeps the order";
    const [settings] = planner.configuration.settingsOver(path.dirname(file));
    const packages = { ...(settings && planner.configuration.packagesOf(settings)), ...options.packages };
    const sources = new Map<string, string[]>();
    for (const item of plan.writtenChecks) addTo(sources, shown(item.file.path), item.value);
    for (const item of options.checks ?? []) addTo(sources, "--checks", item);
    const checks = [...sources].map(([source, items]) => `${items.join(", ")} (${source})`);
    const lines = [
      shown(named),
      `  root: ${shown(root)}`,
      `  rule: ${rule ? `for ${rule.paths.join(", ")}; ${order} (${shown(rulesFile)})` : "none, so keywords keep their order"}`,
      `  checks: ${checks.join("; then ") || "default"}`,
      ...(globals.length > 0 ? [`  globals: ${globals.join(", ")}`] : []),
      ...(settings?.maxSteps === undefined ? [] : [`  maxSteps: ${settings.maxSteps}`]),
      ...Object.entries(packages).map(([name, directory]) => `  package ${name}: ${shown(directory)}`),
      ...(plan.baseline ? [`  baseline: ${shown(plan.baseline.file)}`] : []),
      ...(planner.filter.isExcluded(named, file !== named) ? ["  excluded"] : []),
    ];
    write(STDOUT, lines.map((line) => `${visible(line)}\n`).join(""));
    return [];
  });
  return tell(faults, options.cwd);
}

export async function showDeclarations(options: RunOptions, args: CommandLine): Promise<number> {
  const { cwd, since } = options;
  const filter = { name: args.last("name"), rules: args.all("rule"), conditions: args.all("where").map(conditionOf) };
  const unfetched = options.fetches ? await fetchUnder(options, diskFiles) : [];
  const listing = listDeclarations(options, filter);
  const { declarations, outcomes, findings, isWhole } = listing;
  const isJson = args.last("output-format") === "json";
  writeAll(STDOUT, isJson ? declarationsJson(listing, cwd, filter) : declarationsText(listing, cwd, filter));
  const status = tell([...unfetched, ...findings], cwd);
  const total = `${count(declarations.length, "declaration")}${since === undefined ? "" : ` changed since ${since}`}.`;
  let summary = isWhole ? total : `${total} This list is not whole.`;
  if (listing.hasOtherChanges) summary += " But generated files have changed: `--show-changes` shows how.";
  const unknownRule = filter.rules.find((each) => !listing.rules.some((rule) => matchesRule(each, rule)));
  if (unknownRule !== undefined)
    summary += ` Nothing is declared with \`${unknownRule}\`.${didYouMean(nearest(unknownRule, listing.rules))}`;
  if (outcomes.length + declarations.length === 0) summary = "Found no entry script to evaluate.";
  if (!args.has("quiet")) write(STDERR, `${visible(summary)}\n`);
  return status;
}

function conditionOf(text: string): Condition {
  const [, path, pattern] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (path === undefined || pattern === undefined)
    throw new UsageError("--where takes `PATH=PATTERN`, as in `dimensions.os=Ubuntu-22*`.");
  return { path, pattern };
}

function tell(findings: readonly Finding[], cwd: string): number {
  for (const finding of new Set(findings)) write(STDERR, `${headline(publicFinding(finding, cwd), PLAIN)}\n`);
  return findings.some(isFailure) ? 2 : 0;
}
