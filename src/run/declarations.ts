// What the entry scripts around some paths declare, now and at a merge base.

import { type KeptFiles } from "../analysis/modules/source-file.js";
import { UsageError } from "../base/usage-error.js";
import { matchesName, matchesWildcards } from "../base/wildcards.js";
import { changesBetween, type OutputState } from "../changes/state.js";
import { Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { outputStateOf } from "../engine/output-state.js";
import { diskFiles } from "../files/disk.js";
import type { FileSystem } from "../files/file-system.js";
import { isWithin, shownPath } from "../files/paths.js";
import { isFailure } from "../findings/categories.js";
import type { FileRange, Finding } from "../findings/finding.js";
import { isWhole, type Outcome } from "../findings/outcome.js";
import {
  argumentsOf,
  declarationsOf,
  listedName,
  type NameUse,
  type SeenDeclaration,
} from "../lucicfg/declarations.js";
import { findingOf, rangeAt } from "../lucicfg/findings.js";
import { isDeclared } from "../lucicfg/graph/node.js";
import { PlainDataMaker, type PlainData } from "../lucicfg/plain-data.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import { matchesIn, type Condition } from "../lucicfg/where.js";
import { textOf } from "../starlark/values/make.js";
import { changedAmong } from "./changed-declarations.js";
import { evaluationsUnder } from "./evaluations-under.js";
import type { RunOptions } from "./run.js";
import { selectTasks } from "./select-tasks.js";
import { Since } from "./since/since.js";

export interface ListedArgument {
  readonly name: string;
  readonly value: PlainData;
  /** Under `--since`: its value at the merge base. */
  readonly before?: PlainData;
  readonly place: FileRange | undefined;
}

export interface ListedDeclaration {
  /** The entry script. */
  readonly script: string;
  readonly rule: string;
  readonly name: string;
  readonly place: FileRange;
  /** For a declaration that has changed, only those that differ. They are not cut, and may be huge written out. */
  readonly arguments: () => readonly ListedArgument[];
  readonly uses: () => readonly { readonly place: FileRange; readonly by: string }[];
  /** The values that meet a condition. */
  readonly matches: (condition: Condition) => readonly ListedArgument[];
  readonly change?: "added" | "removed" | "changed";
}

export interface Listing {
  readonly declarations: readonly ListedDeclaration[];
  readonly outcomes: readonly Outcome[];
  /** Whether nothing can be missing from it. */
  readonly isWhole: boolean;
  /** Why the list may lack something: a broken configuration, a mistake, or what evaluation could not see. */
  readonly findings: readonly Finding[];
  /** All the rules that some declaration has, wanted or not. */
  readonly rules: readonly string[];
  /** With `--since`: whether generated files have changed although no declaration has. */
  readonly hasOtherChanges?: boolean;
}

export interface Filter {
  /** For the names that are wanted, with `*` for any text. */
  readonly name: string | undefined;
  /** One of them must match, if there are any. `luci.` may be left out. */
  readonly rules: readonly string[];
  /** All must be met. */
  readonly conditions: readonly Condition[];
}

/** @throws UsageError */
export function listDeclarations(options: RunOptions, filter: Filter): Listing {
  const { cwd, paths, since: ref } = options;
  const files = diskFiles();
  const planner = new Planner(files, BUILT_IN, options);
  const { full, findings } = selectTasks({ ...options, since: undefined }, planner, BUILT_IN);
  const found = full.map(({ file }) => file);
  const since = ref === undefined ? undefined : new Since(ref, options, found, planner, BUILT_IN);
  const missing = paths.find((file) =>
    [files, since?.filesAtBase ?? files].every((each) => each.kind(file) === "missing"),
  );
  if (missing !== undefined) throw new UsageError(`${shownPath(cwd, missing)} does not exist.`);

  const kept: KeptFiles = new Map();
  const now = listingOf(files, options, kept);
  const before = since && listingOf(since.filesAtBase, options, kept);
  const isWanted = (each: ListedDeclaration): boolean =>
    paths.some((named) => isWithin(named, each.place.file)) && passes(each, filter);
  const all = before ? changedAmong(before.declarations, now.declarations) : now.declarations;
  const outputsOf = ({ runs }: typeof now): OutputState => outputStateOf(runs).state;
  const ownMessages = new Set(now.findings.map(({ message }) => message));
  const atBase = (before?.findings ?? []).filter(({ message }) => !ownMessages.has(message));
  return {
    declarations: all.filter(isWanted),
    rules: now.rules,
    hasOtherChanges:
      !!before && all.length === 0 && changesBetween(outputsOf(before), outputsOf(now), String).length > 0,
    outcomes: now.outcomes,
    isWhole: now.isWhole && (before?.isWhole ?? true) && !findings.some(isFailure),
    findings: [
      ...findings.filter(isFailure),
      ...now.findings,
      ...atBase.map((each) => ({ ...each, message: `At the merge base: ${each.message}` })),
      ...(since?.warnings ?? []),
    ],
  };
}

export function matchesRule(pattern: string, rule: string): boolean {
  return matchesWildcards(pattern, rule) || matchesWildcards(`luci.${pattern}`, rule);
}

function passes({ name, rule, matches }: ListedDeclaration, filter: Filter): boolean {
  return (
    (filter.name === undefined || matchesName(filter.name, name)) &&
    (filter.rules.length === 0 || filter.rules.some((each) => matchesRule(each, rule))) &&
    filter.conditions.every((each) => matches(each).length > 0)
  );
}

function listingOf(files: FileSystem, options: RunOptions, kept: KeptFiles): Listing & { runs: ScriptRun[] } {
  const { evaluations, runs } = evaluationsUnder(files, options, kept);
  const scripts = runs.map(({ script }) => script);
  const outcomes = evaluations.map(({ outcome }) => outcome);
  const stopping = scripts.flatMap(({ mistakes }) => (mistakes.hasRefused ? mistakes.all.slice(0, 3) : []));
  const maker = new PlainDataMaker();
  const declarations = scripts.flatMap(({ graph, entry }) =>
    declarationsOf(graph).map((each) => listedOf(each, entry.file, maker)),
  );
  return {
    declarations,
    runs,
    rules: [...new Set(declarations.map(({ rule }) => rule))],
    outcomes,
    isWhole: outcomes.every(isWhole),
    findings: [
      ...stopping.map((each) => ({ ...findingOf(each), actionable: false })),
      ...outcomes.flatMap(({ gaps }) => gaps),
    ],
  };
}

function listedOf(
  { node, rule, name, place, uses }: SeenDeclaration,
  script: string,
  maker: PlainDataMaker,
): ListedDeclaration {
  const userOf = ({ edge }: NameUse): string => {
    const user = [edge.parent.node, edge.child.node].find((each) => each.declaration?.trace === edge.trace);
    const other = user ?? (edge.child.node.name === node.name ? edge.parent : edge.child).node;
    const owner = other.declaration?.owner ?? other;
    return isDeclared(owner) ? `${owner.declaration.rule ?? textOf(owner.kind)} ${listedName(owner)}` : owner.title;
  };
  return {
    script,
    rule,
    name,
    place: rangeAt(place),
    arguments: () => argumentsOf(node, maker.of).map((each) => ({ ...each, place: each.place && rangeAt(each.place) })),
    matches: (condition) =>
      matchesIn(node, condition, maker).map(({ path, value, place: at }) => ({
        name: path,
        value,
        place: at && rangeAt(at),
      })),
    uses: () => uses.map((use) => ({ place: rangeAt(use.site), by: userOf(use) })),
  };
}
