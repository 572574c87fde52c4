// What the entry scripts around some paths declare, now and at a merge base.

import { UsageError } from "../base/usage-error.js";
import { matchesName } from "../base/wildcards.js";
import { Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import type { Observer } from "../engine/snapshot.js";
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
import { differs, type PlainData, PlainDataMaker } from "../lucicfg/plain-data.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import { textOf } from "../starlark/values/make.js";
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
  readonly change?: "added" | "removed" | "changed";
}

export interface Listing {
  readonly declarations: readonly ListedDeclaration[];
  readonly outcomes: readonly Outcome[];
  /** Whether nothing can be missing from it. */
  readonly isWhole: boolean;
  /** Why the list may lack something: a broken configuration, a mistake, or what evaluation could not see. */
  readonly findings: readonly Finding[];
}

/** @param pattern For the names that are wanted, with `*` for any text. @throws UsageError */
export function listDeclarations(options: RunOptions, pattern: string | undefined): Listing {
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

  const now = listingOf(files, options);
  const before = since && listingOf(since.filesAtBase, options);
  const isWanted = ({ name, place }: ListedDeclaration): boolean =>
    paths.some((each) => isWithin(each, place.file)) && (pattern === undefined || matchesName(pattern, name));
  const ownMessages = new Set(now.findings.map(({ message }) => message));
  const atBase = (before?.findings ?? []).filter(({ message }) => !ownMessages.has(message));
  return {
    declarations: (before ? changesBetween(before.declarations, now.declarations) : now.declarations).filter(isWanted),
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

function listingOf(files: FileSystem, options: RunOptions): Listing {
  const runs = new Map<string, ScriptRun>();
  const observer: Observer = () => ({ onEnd: (run, { entry }) => runs.set(entry.file, run) });
  const evaluations = evaluationsUnder(files, options, { observer });
  const scripts = evaluations.flatMap(({ entry, outcome }) =>
    outcome.ending === "skipped" ? [] : (runs.get(entry.file)?.script ?? []),
  );
  const outcomes = evaluations.map(({ outcome }) => outcome);
  const stopping = scripts.flatMap(({ mistakes }) => (mistakes.hasRefused ? mistakes.all.slice(0, 3) : []));
  const maker = new PlainDataMaker();
  return {
    declarations: scripts.flatMap(({ graph, entry }) =>
      declarationsOf(graph).map((each) => listedOf(each, entry.file, maker)),
    ),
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
    uses: () => uses.map((use) => ({ place: rangeAt(use.site), by: userOf(use) })),
  };
}

/** Declarations without a name of their own can share one, and are then paired in order. */
function byIdentity(declarations: readonly ListedDeclaration[]): Map<string, ListedDeclaration> {
  const counts = new Map<string, number>();
  return new Map(
    declarations.map((each) => {
      const key = [each.script, each.rule, each.name].join("\0");
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return [`${key}\0${counts.get(key)}`, each];
    }),
  );
}

function changesBetween(old: readonly ListedDeclaration[], fresh: readonly ListedDeclaration[]): ListedDeclaration[] {
  const before = byIdentity(old);
  const now = byIdentity(fresh);
  const present = [...now].flatMap(([key, each]): ListedDeclaration[] => {
    const earlier = before.get(key);
    if (!earlier) return [{ ...each, change: "added" }];
    const changed = changedArguments(earlier.arguments(), each.arguments());
    return changed.length > 0 ? [{ ...each, arguments: () => changed, change: "changed" }] : [];
  });
  return [
    ...present,
    ...[...before].flatMap(([key, each]): ListedDeclaration[] =>
      now.has(key) ? [] : [{ ...each, change: "removed" }],
    ),
  ];
}

function changedArguments(old: readonly ListedArgument[], fresh: readonly ListedArgument[]): ListedArgument[] {
  return [...new Set([...fresh, ...old].map(({ name }) => name))].flatMap((name) => {
    const before = old.find((each) => each.name === name)?.value ?? null;
    const { value = null, place } = fresh.find((each) => each.name === name) ?? {};
    return differs(before, value) ? [{ name, value, before, place }] : [];
  });
}
