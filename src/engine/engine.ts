import path from "node:path";
import { type GraphOptions, ModuleGraph, type ProjectSettings } from "../analysis/modules/module-graph.js";
import type { Project } from "../analysis/modules/project.js";
import type { SourceFile } from "../analysis/modules/source-file.js";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { UsageError } from "../base/usage-error.js";
import { faultReport, messageOf } from "../base/wording.js";
import { ConfigError } from "../config/config-file.js";
import { Configuration } from "../config/configuration.js";
import type { FileConfig } from "../config/planner.js";
import type { Content, FileSystem } from "../files/file-system.js";
import { type CheckedText, type Detail, withDetail } from "../findings/detail.js";
import { type Finding, rangeOf, wholeFileFinding } from "../findings/finding.js";
import { type Catalogue, type CheckSet, selectChecks, SEMANTIC } from "../lint/check-list.js";
import type { UnsafeFixes } from "../lint/compatible-fixes.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { TooLargeError } from "../syntax/limits.js";
import { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import { Source } from "../syntax/text/source.js";
import { checkText, lintText, type Setup } from "./check-text.js";
import { type EvaluationHooks, type EvaluationOptions, Evaluations } from "./evaluations.js";
import { fixText } from "./fix-text.js";

/** What is to be done with each file. It is plain data, so that threads can be given it. */
export interface EngineOptions {
  /** Whether `default` and `all` include what is only advice. */
  readonly withAdvice: boolean;
  readonly unsafeFixes?: UnsafeFixes | undefined;
  readonly detail: Detail;
  /** Undefined if no entry script is to be run. */
  readonly evaluation?: EvaluationOptions | undefined;
  /** The directories of remote packages that are at hand, by name. */
  readonly packages?: Readonly<Record<string, string>> | undefined;
  /** The paths that the run was given. Outside a repository, links are followed only within these. */
  readonly searched?: readonly string[] | undefined;
}

/** Lets an engine use what earlier ones have found. */
export type Shortcuts = Pick<GraphOptions, "links" | "derive" | "kept"> & EvaluationHooks;

export interface Task {
  /** Absolute. */
  readonly file: string;
  readonly config: FileConfig;
}

export interface Result extends CheckedText {
  /** What was read, unless that failed. */
  readonly content: Content | undefined;
  /** Whether `source` is a fixed text that differs from the content. */
  readonly isChanged: boolean;
}

/** Checks or fixes files, as a file system shows them at one moment. All entry points use it. It writes nothing. */
export class Engine {
  readonly graph: ModuleGraph;
  readonly evaluations: Evaluations | undefined;
  private readonly configuration: Configuration;

  constructor(
    private readonly catalogue: Catalogue,
    files: FileSystem,
    private readonly options: EngineOptions,
    private readonly shortcuts: Shortcuts = {},
  ) {
    this.graph = new ModuleGraph(files, { ...shortcuts, searched: options.searched, settingsOf: this.settingsOf });
    this.configuration = new Configuration(this.graph.ancestry, shortcuts.derive);
    const writtenFindings = (file: string, project: Project): Finding[] => this.writtenFindings(file, project);
    this.evaluations =
      options.evaluation && new Evaluations(this.graph, options.evaluation, writtenFindings, catalogue, shortcuts);
  }

  /** Whether checking a file runs the entry scripts that may reach it. Fixing one never does. */
  evaluates({ checks }: FileConfig): boolean {
    return !!this.evaluations && this.checkSet(checks.join("\0")).active.some(({ check }) => check.isEvaluated);
  }

  /** The outermost directory with an entry script that checking a file may run, if there is one. It parses nothing. */
  projectOf({ file, config }: Task): string | undefined {
    const { graph } = this;
    const directory = path.dirname(file);
    if (!this.evaluates(config)) return undefined;
    const mayHoldScript = (each: string): boolean => graph.possibleEntryScriptsIn(each).length > 0;
    return graph.ancestry.holding(PACKAGE_FILE, directory) ?? graph.ancestry.of(directory).findLast(mayHoldScript);
  }

  /**
   * A fault becomes the file's one finding.
   * @param project A view of `graph`, for a caller that wants to know what the checks ask of it.
   * @throws UsageError if there is no parser.
   */
  run(mode: "check" | "fix", { file, config }: Task, project: Project = this.graph): Result {
    const opened = this.graph.open(file);
    const content = opened instanceof Error ? undefined : opened.content;
    try {
      if (opened instanceof Error) throw opened;
      if (!this.shortcuts.kept) this.graph.enterProject(this.projectOf({ file, config }));
      const { source } = opened;
      const setup = {
        place: { path: file, root: config.root, globals: config.globals, project },
        checks: this.checkSet(config.checks.join("\0")),
        argumentOrder: config.argumentOrder,
        evaluated: () =>
          mode === "check" && this.evaluates(config) ? this.evaluations?.findingsIn(file, project) : undefined,
      };
      const checked = this.examine(mode, opened, setup);
      if (!this.shortcuts.kept) this.graph.release(opened);
      const findings = withDetail(checked, this.options.detail);
      return { ...checked, findings, content, isChanged: checked.source !== source };
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const finding =
        content === undefined || error instanceof TooLargeError
          ? wholeFileFinding(file, "io", messageOf(error))
          : wholeFileFinding(file, "internal", `lucifmt failed on this file and left it alone: ${faultReport(error)}`);
      return { source: Source.of(""), module: undefined, findings: [finding], content, isChanged: false };
    }
  }

  private examine(mode: "check" | "fix", { source, tree: module }: SourceFile, setup: Setup): CheckedText {
    if (module instanceof TooLargeError) throw module;
    if (module instanceof StarlarkSyntaxError) {
      const finding = { file: setup.place.path, category: "syntax", message: module.message, actionable: true };
      return { source, module: undefined, findings: [{ ...finding, ...rangeOf(source, module.span) }] };
    }
    if (mode === "check") return checkText({ source, module }, setup);
    return fixText({ source, module }, setup, this.semanticChecks, this.options.unsafeFixes ?? false);
  }

  private writtenFindings(file: string, project: Project): Finding[] {
    const parsed = project.parsed(file);
    const outcome =
      parsed && lintText(parsed, { path: file, root: path.dirname(file), globals: [], project }, this.semanticChecks);
    return outcome ? [...outcome.findings, ...outcome.silenced] : [];
  }

  /** Broken settings count as empty here. They are reported when a file under them is planned. */
  private readonly settingsOf = memoize((directory: string): ProjectSettings => {
    const { configuration, options } = this;
    const found = catching(ConfigError, () => {
      const [settings] = options.withAdvice ? configuration.settingsOver(directory) : [];
      return settings && { ...settings, packages: configuration.packagesOf(settings) };
    });
    const { globals = [], maxSteps, packages } = found instanceof ConfigError ? {} : (found ?? {});
    return { globals, maxSteps, packages: { ...packages, ...options.packages } };
  });

  private get semanticChecks(): CheckSet {
    return this.checkSet(`none\0+${SEMANTIC}`);
  }

  private readonly checkSet = memoize((list: string): CheckSet =>
    selectChecks(this.catalogue, list.split("\0").filter(Boolean), this.options.withAdvice),
  );
}
