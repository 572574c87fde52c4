import path from "node:path";
import { Ancestry, type FileSystem } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { ConfigError, type Item, type Remark } from "../config/config-file.js";
import { attempted, Configuration } from "../config/configuration.js";
import { Patterns } from "../config/patterns.js";
import { type Catalogue, namesIn, unknownCheck } from "../lint/check-list.js";
import { Baseline } from "./baseline.js";
import { describeRemark } from "./describe.js";
import type { FileFinding } from "./finding.js";
import { pluginNames } from "./plugins.js";
import type { FileConfig } from "./processor.js";

/** What the caller adds to the configuration on disk. */
export interface Overrides {
  readonly cwd: string;
  /** Applied after the project's own lists. It must be well-formed. */
  readonly checks?: readonly string[] | undefined;
  readonly exclude?: readonly string[] | undefined;
  /** Absolute. */
  readonly baseline?: string | undefined;
  readonly updateBaseline?: boolean | undefined;
  /** Know nothing of ignore files, `.lucifmt.json`, `main.star` and advice. */
  readonly asLucicfg?: boolean | undefined;
}

export interface DirectoryPlan {
  readonly config: FileConfig;
  readonly baseline: Baseline | undefined;
}

/** Joins the configuration on disk with the caller's, and collects what is wrong with it. */
export class Planner {
  readonly ancestry: Ancestry;
  readonly configuration: Configuration;
  /** The category of everything that there is to say about the configuration of the directories planned so far. */
  private readonly remarks = new Map<Remark, "config" | "linter">();
  private readonly excluded: Patterns | undefined;
  private readonly checkNames: ReadonlySet<string>;

  constructor(
    private readonly files: FileSystem,
    private readonly catalogue: Catalogue,
    private readonly overrides: Overrides,
  ) {
    this.ancestry = new Ancestry(files);
    this.configuration = new Configuration(this.ancestry, overrides.asLucicfg);
    this.excluded = Patterns.of(overrides.cwd, overrides.exclude ?? []);
    this.checkNames = namesIn(catalogue);
  }

  isExcluded(file: string, isDirectory: boolean): boolean {
    const settings = this.configuration.settingsOf(path.dirname(file));
    return !!(
      this.excluded?.verdict(file, isDirectory) ??
      (settings instanceof ConfigError ? false : settings.exclude?.verdict(file, isDirectory))
    );
  }

  /** The plan for the files of a directory, or the error that keeps them from being touched. */
  readonly of = memoize((directory: string): DirectoryPlan | ConfigError => {
    const own = this.configuration.of(directory);
    if (own instanceof ConfigError) return this.failed(own);
    const { root, argumentOrder, settings } = own;
    const baselineFile = this.overrides.baseline ?? settings.baseline;
    const baseline = baselineFile === undefined ? undefined : this.baselineAt(baselineFile);
    if (baseline instanceof ConfigError) return this.failed(baseline);
    for (const remark of own.remarks) this.remarks.set(remark, "config");
    for (const remark of own.checks.flatMap(this.unknownName)) this.remarks.set(remark, "linter");
    // Whoever passes a plugin wants it to run, whatever base the project's list has.
    const checks = [
      ...own.checks.map(({ value }) => value),
      ...pluginNames(this.catalogue).map((name) => `+${name}`),
      ...(this.overrides.checks ?? []),
    ];
    return { config: { root, checks, argumentOrder, globals: settings.globals }, baseline };
  });

  /** By the absolute path of the configuration file. */
  findings(excerpts: boolean): { file: string; finding: FileFinding }[] {
    return [...this.remarks].map(([remark, category]) => ({
      file: remark.file.path,
      finding: describeRemark(remark, category, excerpts),
    }));
  }

  private failed(error: ConfigError): ConfigError {
    this.remarks.set(error, "config");
    return error;
  }

  private readonly baselineAt = attempted((file) => Baseline.read(this.files, file, !!this.overrides.updateBaseline));

  private readonly unknownName = memoize(({ value, file, span }: Item): Remark[] => {
    const message = unknownCheck(value, this.checkNames);
    return message === undefined ? [] : [{ file, span, message }];
  });
}
