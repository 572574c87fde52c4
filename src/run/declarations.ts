// What the entry scripts around some paths declare, now and at a merge base.

import path from "node:path";
import { UsageError } from "../base/usage-error.js";
import { Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { Engine, type Task } from "../engine/engine.js";
import { diskFiles } from "../files/disk.js";
import type { FileSystem } from "../files/file-system.js";
import { isWithin, shownPath } from "../files/paths.js";
import { isFailure } from "../findings/categories.js";
import type { EvaluationSummary } from "../findings/evaluation-summary.js";
import type { FileRange, Finding } from "../findings/finding.js";
import {
  argumentsOf,
  declarationsOf,
  listedName,
  type NameUse,
  type SeenDeclaration,
} from "../lucicfg/declarations.js";
import { findingOf, rangeAt } from "../lucicfg/findings.js";
import { isDeclared } from "../lucicfg/graph/node.js";
import { differs, type PlainData } from "../lucicfg/plain-data.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import { textOf } from "../starlark/values/make.js";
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
  /** For a declaration that has changed, only those that differ. */
  readonly arguments: readonly ListedArgument[];
  readonly uses: readonly { readonly place: FileRange; readonly by: string }[];
  readonly change?: "added" | "removed" | "changed";
}

export interface Listing {
  readonly declarations: readonly ListedDeclaration[];
  readonly evaluations: readonly EvaluationSummary[];
  /** Why the list may lack something: a broken configuration, a mistake, or what evaluation could not see. */
  readonly findings: readonly Finding[];
}

/** @param pattern For the names that are wanted, with `*` for any text. @throws UsageError */
export function listDeclarations(options: RunOptions, pattern: string | undefined): Listing {
  const files = diskFiles();
  const planner = new Planner(files, BUILT_IN, options);
  const { full, findings } = selectTasks({ ...options, since: undefined }, planner, BUILT_IN);
  const missing = options.paths.find((file) => files.kind(file) === "missing");
  if (missing !== undefined) throw new UsageError(`${shownPath(options.cwd, missing)} does not exist.`);
  const list = (each: FileSystem): Listing => listingOf(each, full, options);
  const now = list(files);
  const base =
    options.since === undefined
      ? undefined
      : new Since(
          options.since,
          options,
          full.map(({ file }) => file),
          planner,
          BUILT_IN,
        );
  const before = base && list(base.filesAtBase);
  const isWanted = ({ name, place }: ListedDeclaration): boolean =>
    options.paths.some((each) => isWithin(each, place.file)) &&
    (pattern === undefined || [name, name.replace(/^[^/]*\//, "")].some((each) => matches(pattern, each)));
  const atBase = (before?.findings ?? []).map((each) => ({ ...each, message: `At the merge base: ${each.message}` }));
  const ownMessages = new Set(now.findings.map(({ message }) => `At the merge base: ${message}`));
  return {
    declarations: (before ? changesBetween(before.declarations, now.declarations) : now.declarations).filter(isWanted),
    evaluations: now.evaluations.map((each) => ({ ...each, isComplete: each.isComplete && atBase.length === 0 })),
    findings: [
      ...findings.filter(isFailure),
      ...now.findings,
      ...atBase.filter(({ message }) => !ownMessages.has(message)),
    ],
  };
}

function matches(pattern: string, name: string): boolean {
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined || !name.startsWith(first)) return name === pattern;
  let at = first.length;
  const hasParts = parts.every(
    (part) => (at = name.includes(part, at) ? name.indexOf(part, at) + part.length : Infinity) < Infinity,
  );
  return hasParts && name.length - last.length >= at && name.endsWith(last);
}

function listingOf(files: FileSystem, tasks: readonly Task[], { maxSteps, packages, paths }: RunOptions): Listing {
  const otherPackages = [...new Set(tasks.map(({ config }) => config.root))];
  const options = { withAdvice: true, detail: {}, packages, searched: paths, evaluation: { maxSteps, otherPackages } };
  const runs = new Map<string, ScriptRun>();
  const { evaluations } = new Engine(BUILT_IN, files, options, {
    onRun: (run) => runs.set(run.script.entry.file, run),
  });
  const directories = new Set(tasks.map(({ file }) => path.dirname(file)));
  const entries = new Map(
    [...directories].flatMap((each) => evaluations?.scriptsFor(each) ?? []).map((entry) => [entry.file, entry]),
  );
  const results = [...entries.values()].flatMap((entry) => evaluations?.resultOf(entry) ?? []);
  const wanted = [...entries.keys()].flatMap((file) => runs.get(file) ?? []);
  const stopping = wanted.flatMap(({ script }) =>
    script.thread.mistakes.hasFatal ? script.thread.mistakes.all.slice(0, 3) : [],
  );
  return {
    declarations: wanted.flatMap(({ script }) =>
      declarationsOf(script.graph).map((each) => listedOf(each, script.entry.file)),
    ),
    evaluations: results.map(({ summary }) => summary),
    findings: [
      ...stopping.map((each) => ({ ...findingOf(each), actionable: false })),
      ...results.flatMap((result) => result.findings.filter(({ isGap }) => isGap)),
    ],
  };
}

function listedOf({ node, rule, name, place, uses }: SeenDeclaration, script: string): ListedDeclaration {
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
    arguments: argumentsOf(node).map((each) => ({ ...each, place: each.place && rangeAt(each.place) })),
    uses: uses.map((use) => ({ place: rangeAt(use.site), by: userOf(use) })),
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
    const changed = changedArguments(earlier.arguments, each.arguments);
    return changed.length > 0 ? [{ ...each, arguments: changed, change: "changed" }] : [];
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
