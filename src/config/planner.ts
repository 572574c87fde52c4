import path from "node:path";
import { catching } from "../base/catching.js";
import type { Derive } from "../base/derive.js";
import { memoize } from "../base/memo.js";
import { Ancestry } from "../files/ancestry.js";
import { confined, type ConfinedFiles, isInWorkTree } from "../files/confined.js";
import type { FileSystem } from "../files/file-system.js";
import { absolutePath, relativePath } from "../files/paths.js";
import { verdictOf } from "../files/patterns.js";
import { Baseline } from "../findings/baseline.js";
import type { Finding } from "../findings/finding.js";
import { type Catalogue, selectChecks, unknownCheck } from "../lint/check-list.js";
import { readBaselineFile } from "./baseline-file.js";
import { ConfigError, type Item } from "./config-file.js";
import { Configuration } from "./configuration.js";
import { FileFilter } from "./file-filter.js";
import { ruleFor } from "./format-rules.js";
import type { Settings } from "./settings-file.js";

/** The configuration of a file, as plain data. Files that are configured alike share the object. */
export interface FileConfig {
  readonly root: string;
  readonly checks: readonly string[];
  readonly argumentOrder: readonly string[] | undefined;
  readonly globals: readonly string[];
}

/** What the caller adds to the configuration on disk. */
export interface Overrides {
  readonly cwd: string;
  /** Applied after the project's own lists. It must be well-formed. */
  readonly checks?: readonly string[] | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly include?: readonly string[] | undefined;
  /** Absolute. */
  readonly baseline?: string | undefined;
  readonly updateBaseline?: boolean | undefined;
  /**
   * Act as lucicfg does: disregard ignore files, `.lucifmt.json`, `main.star` and advice, and read only the
   * configuration that the command needs.
   */
  readonly asLucicfg?: boolean | undefined;
}

export interface Plan {
  readonly config: FileConfig;
  readonly baseline: Baseline | undefined;
  /** The items of the check list that come from files. */
  readonly writtenChecks: readonly Item[];
  /** About the configuration files. Plans share these objects. */
  readonly warnings: readonly Finding[];
}

/** Joins the configuration on disk with the caller's. */
export class Planner {
  readonly ancestry: Ancestry;
  readonly configuration: Configuration;
  readonly filter: FileFilter;
  private readonly confined: ConfinedFiles;

  constructor(
    private readonly files: FileSystem,
    private readonly catalogue: Catalogue,
    private readonly overrides: Overrides,
    derive?: Derive,
  ) {
    this.confined = confined(files);
    this.ancestry = new Ancestry(this.confined);
    this.configuration = new Configuration(this.ancestry, derive);
    this.filter = new FileFilter(this.ancestry, this.configuration, overrides);
  }

  /** @throws ConfigError if the configuration is broken. All files under it get the same error object. */
  of(file: string): Plan {
    const directory = path.dirname(file);
    const matches = this.settingsOf(directory)?.overrides.map(({ paths }) =>
      verdictOf(paths, file, false) ? "1" : "0",
    );
    return this.ofDirectory(directory)(matches?.join("") ?? "");
  }

  leadsOut(file: string): boolean {
    return this.confined.leadsOut(file);
  }

  private settingsOf(directory: string): Settings | undefined {
    return this.overrides.asLucicfg ? undefined : this.configuration.settingsOver(directory)[0];
  }

  private readonly ofDirectory = memoize((directory: string) =>
    memoize((matches: string) => this.plan(directory, matches)),
  );

  /** @param matches For each of the settings' `overrides`, 1 if it applies and else 0. */
  private plan(directory: string, matches: string): Plan {
    const { configuration, catalogue, overrides } = this;
    const root = configuration.rootOf(directory);
    const settings = this.settingsOf(directory);
    // Evaluation reads this setting, but it is here that a wrong one is reported.
    if (settings) configuration.packagesOf(settings);
    const adjustments = settings?.overrides.flatMap((each, index) => (matches[index] === "1" ? each.checks : [])) ?? [];
    const written = [...this.projectChecks(root, directory), ...(settings?.checks ?? []), ...adjustments];
    // Whoever passes a plugin wants it to run, whatever base the project's list has.
    const plugins = catalogue.filter(({ group }) => group === "plugin").map(({ name }) => `+${name}`);
    const checks = [...written.map(({ value }) => value), ...plugins, ...(overrides.checks ?? [])];
    const needsRules = !overrides.asLucicfg || selectChecks(catalogue, checks).formatting;
    const { rules = [], warnings = [] } = needsRules ? configuration.rulesOf(root) : {};
    const argumentOrder = ruleFor(rules, `${relativePath(root, directory) || "."}/any.star`)?.argumentOrder;
    return {
      config: { root, checks, argumentOrder, globals: settings?.globals ?? [] },
      baseline: this.baselineFor(settings?.baseline),
      warnings: [...warnings, ...written.flatMap(this.unknownName)],
      writtenChecks: written,
    };
  }

  private projectChecks(root: string, directory: string): readonly Item[] {
    const { asLucicfg, checks = [] } = this.overrides;
    if (asLucicfg) return checks.length > 0 ? [] : (this.configuration.packageChecks(root) ?? []);
    return this.configuration.packageChecks(root) ?? this.configuration.scriptChecks(directory);
  }

  private baselineFor(setting: Item | undefined): Baseline | undefined {
    const { baseline } = this.overrides;
    if (baseline !== undefined) return this.baselines(baseline);
    return setting && this.baselineOfSetting(setting);
  }

  /** A setting may name a baseline outside the repository. That is read, but never written or quoted. */
  private readonly baselineOfSetting = memoize(({ value, file, span }: Item): Baseline => {
    const directory = path.dirname(file.path);
    const target = absolutePath(directory, value);
    if (isInWorkTree(this.ancestry.top(directory), target) && !this.leadsOut(target)) return this.baselines(target);
    const remedy = "Name it with `--baseline` to";
    if (this.overrides.updateBaseline)
      throw file.error(
        span,
        `This baseline lies outside the repository, so a setting cannot write it. ${remedy} update it.`,
      );
    const entries = catching(ConfigError, () => readBaselineFile(this.files, target, false));
    if (entries instanceof ConfigError)
      throw file.error(span, `There is no valid baseline at this path outside the repository. ${remedy} see why.`);
    return new Baseline(target, entries);
  });

  private readonly baselines = memoize(
    (file: string) => new Baseline(file, readBaselineFile(this.confined, file, !!this.overrides.updateBaseline)),
  );

  private readonly unknownName = memoize(({ value, file, span }: Item): Finding[] => {
    const message = unknownCheck(value, this.catalogue);
    return message === undefined ? [] : [file.warning(span, message, "linter")];
  });
}
