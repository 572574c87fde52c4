import path from "node:path";
import { catching } from "../../base/catching.js";
import { count, listed, quoted } from "../../base/wording.js";
import type { Destination, Redirection } from "../../engine/destination.js";
import { compare } from "../../engine/freshness.js";
import { whyUnproved } from "../../engine/proof.js";
import { withoutRepeats } from "../../engine/report-findings.js";
import { destinationOfRun } from "../../engine/script-outputs.js";
import { Snapshot } from "../../engine/snapshot.js";
import { Ancestry } from "../../files/ancestry.js";
import { diskFiles } from "../../files/disk.js";
import { inside, relativePath, shownPath } from "../../files/paths.js";
import { isFailure } from "../../findings/categories.js";
import { excerptOf } from "../../findings/excerpt.js";
import { spanOf, wholeFileFinding, type Finding } from "../../findings/finding.js";
import { isWhole } from "../../findings/outcome.js";
import type { VariableFlags } from "../../lucicfg/exposed.js";
import { findingsOf, outcomeOf, rangeAt } from "../../lucicfg/findings.js";
import { PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import type { ScriptRun } from "../../lucicfg/run-script.js";
import type { EntryPoint, ScriptHooks } from "../../lucicfg/script.js";
import { textOf } from "../../starlark/values/make.js";
import { Store } from "../cache/store.js";
import { fetchMissing, type Fetching } from "../fetch/fetch-missing.js";
import { tuneV8 } from "../tuning.js";
import { boundaryOf, planWrites, WriteRefusal, type WritePlan } from "./plan.js";

// `lucifmt generate`, up to the point at which something is written.

export interface GenerateOptions extends Fetching, Pick<ScriptHooks, "onPrint"> {
  /** Absolute. */
  readonly script: string;
  readonly cwd: string;
  readonly variables: VariableFlags;
  readonly redirection: Redirection;
  /** By default there is no limit. */
  readonly maxSteps?: number | undefined;
  readonly force: boolean;
}

/** lucicfg would fail, or lucifmt cannot tell what it would write. */
export class GenerateFailure extends Error {
  constructor(
    message: string,
    readonly findings: readonly Finding[] = [],
  ) {
    super(message);
  }
}

/** A run without a mistake or a gap. */
export class Generating {
  readonly destination: Destination;

  private constructor(
    private readonly snapshot: Snapshot,
    readonly run: ScriptRun,
    private readonly options: GenerateOptions,
  ) {
    const destination = destinationOfRun(run, options.redirection);
    if (typeof destination === "string") throw new GenerateFailure(destination);
    this.destination = destination;
  }

  /** @throws GenerateFailure */
  static async of(options: GenerateOptions): Promise<Generating> {
    const { script: file, packages, repositories, variables, onPrint, maxSteps = 0 } = options;
    if (diskFiles().kind(file) !== "file")
      throw new GenerateFailure(`There is no file ${shownPath(options.cwd, file)}.`);
    const packageRoot = new Ancestry(diskFiles()).holding(PACKAGE_FILE, path.dirname(file));
    const unfetched = await fetchMissing(packageRoot === undefined ? [] : [packageRoot], diskFiles, options);
    if (unfetched.some(isFailure)) throw new GenerateFailure("A package is missing.", unfetched);
    const evaluation = { maxSteps, otherPackages: [] };
    const snapshot = new Snapshot(
      diskFiles(),
      {
        withAdvice: true,
        detail: {},
        packages,
        repositories,
        evaluation,
        searched: [options.cwd],
      },
      { interrupt: tuneV8 },
    );
    if (packageRoot !== undefined) requireEntryPoint(snapshot, { file, root: packageRoot });
    const run = snapshot.run({ file, root: packageRoot ?? path.dirname(file) }, { variables, onPrint });
    requireWhole(snapshot, run);
    const unused = [...variables.keys()].find((name) => !run.script.exposed.used.has(name));
    if (unused !== undefined)
      throw new GenerateFailure(
        `No \`lucicfg.var\` is exposed as ${quoted(textOf(unused))}, so \`-var\` cannot set it.`,
      );
    return new Generating(snapshot, run, options);
  }

  /** @throws GenerateFailure */
  plan(): WritePlan {
    const { snapshot, destination } = this;
    const { cwd, force, redirection } = this.options;
    const { entry, modules } = this.run.script;
    const { ancestry } = snapshot.graph;
    const boundary = redirection.directory ?? boundaryOf(entry, ancestry, cwd);
    const bounds = { entry, boundary, force, sources: [...modules.reached, ...modules.read] };
    const plan = catching(WriteRefusal, () => planWrites(destination, snapshot.files, bounds));
    if (plan instanceof WriteRefusal) throw new GenerateFailure(plan.message);
    if (plan.writes.length + plan.deletions.length > 0) this.requireProof();
    return plan;
  }

  /** For a newer project. `-force` does without. @throws GenerateFailure */
  requireProof(): void {
    const { entry, newer } = this.run.script;
    const usual = destinationOfRun(this.run);
    if (!newer || this.options.force || typeof usual === "string") return;
    const why = whyUnproved(this.snapshot, entry, usual, newer, Store.open()?.derive);
    if (why === undefined || compare(usual, entry.root, this.snapshot.files).stale.length === 0) return;
    throw new GenerateFailure(`${why} Run \`lucicfg generate\`, or pass \`-force\` to take lucifmt's result.`);
  }
}

function requireEntryPoint(snapshot: Snapshot, { file, root }: EntryPoint): void {
  const definition = snapshot.graph.package(root);
  const { failure } = definition ?? {};
  const findings = failure
    ? [{ ...wholeFileFinding(undefined, "config", failure.message), ...rangeAt(failure.place) }]
    : unreadable(snapshot, inside(root, PACKAGE_FILE));
  if (findings.length > 0)
    throw new GenerateFailure(`${PACKAGE_FILE} has a mistake.`, withExcerpts(snapshot, findings));
  const name = relativePath(root, file);
  const { entrypoints = [] } = definition?.manifest ?? {};
  if (!entrypoints.includes(name))
    throw new GenerateFailure(
      `${name} is no \`pkg.entrypoint\` of ${PACKAGE_FILE}, which has ${listed(entrypoints) || "none"}.`,
    );
}

function requireWhole(snapshot: Snapshot, run: ScriptRun): void {
  const { modules, mistakes } = run.script;
  const outcome = outcomeOf(run);
  if (isWhole(outcome)) return;
  const broken = [...modules.reached].flatMap((file) => unreadable(snapshot, file));
  const refusals = withoutRepeats(findingsOf(mistakes.all.filter(({ shows }) => shows !== "in the output")));
  const certain = [...broken, ...refusals];
  if (certain.length > 0)
    throw new GenerateFailure(`Found ${count(certain.length, "mistake")}.`, withExcerpts(snapshot, certain));
  const gaps = outcome.gaps.map((gap) => ({ ...gap, actionable: true }));
  throw new GenerateFailure("The script was not fully evaluated.", withExcerpts(snapshot, gaps));
}

/** The finding of a file that cannot be read or parsed. */
function unreadable(snapshot: Snapshot, file: string): readonly Finding[] {
  const config = { root: path.dirname(file), checks: ["none"], globals: [], argumentOrder: undefined };
  return snapshot.graph.parsed(file) ? [] : snapshot.check({ file, config }).findings;
}

function withExcerpts({ graph }: Snapshot, findings: readonly Finding[]): Finding[] {
  return findings.map((finding) => {
    const source = finding.file === undefined ? undefined : graph.file(finding.file)?.source;
    return { ...finding, excerpt: source && excerptOf(source, spanOf(finding)) };
  });
}
