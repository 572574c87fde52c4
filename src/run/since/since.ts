import path from "node:path";
import { catching } from "../../base/catching.js";
import { memoize } from "../../base/memo.js";
import { UsageError } from "../../base/usage-error.js";
import { ConfigError } from "../../config/config-file.js";
import { CONFIG_FILES, Configuration, ENTRY_SCRIPT } from "../../config/configuration.js";
import type { FileConfig, Planner } from "../../config/planner.js";
import type { FileFindings } from "../../engine/report-findings.js";
import type { Snapshot } from "../../engine/snapshot.js";
import { Ancestry } from "../../files/ancestry.js";
import type { FileSystem } from "../../files/file-system.js";
import { overlay } from "../../files/overlay.js";
import { absolutePath, inside, isWithin } from "../../files/paths.js";
import { FORMATTING } from "../../findings/categories.js";
import { type Finding, wholeFileFinding } from "../../findings/finding.js";
import { type Catalogue, selectChecks } from "../../lint/check-list.js";
import type { SearchOptions } from "../select-tasks.js";
import { Changes } from "./changes.js";

/** Narrows a run to what the changes since a merge base can affect. */
export class Since {
  private readonly changes: Changes;
  private readonly files: FileSystem;
  readonly filesAtBase: FileSystem;
  private readonly configurationAtBase: Configuration;

  /** @throws UsageError */
  constructor(
    ref: string,
    private readonly options: SearchOptions,
    found: readonly string[],
    private readonly planner: Planner,
    private readonly catalogue: Catalogue,
  ) {
    const { ancestry } = planner;
    this.files = ancestry.files;
    const repositoryOf = (each: string): string | undefined =>
      ancestry.repositoryRoot(this.files.kind(each) === "directory" ? each : path.dirname(each));
    // A directory outside any repository may hold several checkouts.
    const repositories = options.paths.flatMap(
      (named) => repositoryOf(this.realPath(named)) ?? found.filter((file) => isWithin(named, file)).map(repositoryOf),
    );
    if (repositories.includes(undefined)) throw new UsageError("--since works only on files inside a git repository.");
    this.changes = new Changes(new Set(repositories.flatMap((each) => (each ? this.files.realPath(each) : []))), ref);
    this.filesAtBase = overlay(this.files, this.changes.files);
    this.configurationAtBase = new Configuration(new Ancestry(this.filesAtBase));
  }

  /** Whether git lists this very path as changed. */
  isInChange(file: string): boolean {
    return this.changes.has(inside(this.files.realPath(path.dirname(file)), path.basename(file)));
  }

  /** Whether the file, what it links to, or its configuration has changed. */
  needsFullCheck(file: string): boolean {
    // A misspelt path must still be reported.
    const isMissing = this.options.paths.includes(file) && this.files.kind(file) === "missing";
    const directories = [file, this.files.realPath(file)].map((each) => path.dirname(each));
    return isMissing || this.hasChanged(file) || directories.some(this.isReconfigured) || this.hasChangedInput(file);
  }

  /** The checks that can find something new in a file that has not changed, or undefined if there is none. */
  readonly narrowed = memoize((config: FileConfig): FileConfig | undefined => {
    const { active } = selectChecks(this.catalogue, config.checks);
    const local = active.filter(({ check }) => check.group === "lucicfg" && !check.readsOtherFiles);
    const isUnchanged = this.changes.files.size === 0 && this.changes.isComplete;
    if (isUnchanged || local.length === active.length) return undefined;
    return { ...config, checks: [...config.checks, `-${FORMATTING}`, ...local.map(({ check }) => `-${check.name}`)] };
  });

  /** The findings of unchanged files that the base had too. */
  oldFindings(now: Snapshot, unchanged: readonly FileFindings[]): Set<Finding> {
    const base = now.over(this.filesAtBase);
    const keyOf = ({ category, start, end, actionable }: Finding): string =>
      `${category} ${start.offset} ${end.offset} ${actionable}`;
    const oldIn = ({ task, findings }: FileFindings): readonly Finding[] => {
      if (findings.length === 0) return findings;
      // If the base cannot be rebuilt, there is nothing to compare with. Then all findings that depend on other files
      // count as new.
      if (!this.changes.isComplete) return findings.filter(({ category }) => category === "syntax");
      const before = base.check(task).findings;
      const old = new Set((task.baseline?.apply(task.file, before) ?? before).map(keyOf));
      return findings.filter((finding) => old.has(keyOf(finding)));
    };
    return new Set(unchanged.flatMap(oldIn));
  }

  /** Says so if the base could not be read, which makes old findings look new. */
  get warnings(): Finding[] {
    const { whyUnread } = this.changes;
    const message = `--since cannot tell what the base had, so more may be reported than has changed: ${whyUnread}`;
    return whyUnread === undefined ? [] : [wholeFileFinding(undefined, "io", message, false)];
  }

  private hasChanged(file: string): boolean {
    const real = this.realPath(file);
    return this.isInChange(file) || this.changes.has(real) || (real !== file && this.changes.hasChangedLink);
  }

  /** Whether the baseline, a plugin, or settings that others extend have changed. */
  private hasChangedInput(file: string): boolean {
    const plan = catching(ConfigError, () => this.planner.of(file));
    const baseline = plan instanceof ConfigError ? plan.finding.file : plan.baseline?.file;
    // Settings that are broken now no longer say which files they need, but those at the base do.
    const configurations = [
      this.planner.configuration,
      ...(plan instanceof ConfigError ? [this.configurationAtBase] : []),
    ];
    const named = configurations.flatMap((each) => inputsOf(each, path.dirname(file)));
    return [baseline, ...named, ...(this.options.plugins ?? [])].some((each) => each && this.hasChanged(each));
  }

  private readonly isReconfigured = memoize((directory: string): boolean => {
    const changed = (name: string): boolean => this.hasChanged(inside(directory, name));
    const parent = path.dirname(directory);
    if (CONFIG_FILES.some(changed) || (parent !== directory && this.isReconfigured(parent))) return true;
    // Most changes of an entry script leave its check list alone.
    const listIn = (configuration: Configuration): string => {
      const items = catching(ConfigError, () => configuration.scriptChecks(directory));
      return items instanceof ConfigError ? items.message : items.map(({ value }) => value).join();
    };
    if (!changed(ENTRY_SCRIPT)) return false;
    return this.changes.hasChangedLink || listIn(this.planner.configuration) !== listIn(this.configurationAtBase);
  });

  /** Also for a file that is gone, or that a link still points at after it has gone. */
  private realPath(file: string): string {
    return this.files.kind(file) === "missing" && file !== path.dirname(file)
      ? inside(this.realPath(path.dirname(file)), path.basename(file))
      : this.files.realPath(file);
  }
}

/** The files that the settings of a directory consist of or name. */
function inputsOf(configuration: Configuration, directory: string): string[] {
  const all = catching(ConfigError, () => configuration.settingsOver(directory));
  if (all instanceof ConfigError) return [];
  const baseline = all[0]?.baseline;
  const named = baseline ? [absolutePath(path.dirname(baseline.file.path), baseline.value)] : [];
  return [...named, ...all.flatMap(({ files }) => files)];
}
