import path from "node:path";
import type { KeptFiles, SourceFile } from "../analysis/modules/source-file.js";
import { catching } from "../base/catching.js";
import { ConfigError } from "../config/config-file.js";
import { type FileConfig, Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { type Result, Snapshot, type SnapshotOptions } from "../engine/snapshot.js";
import { diskFiles } from "../files/disk.js";
import { type EntryKind, type FileSystem, hasEntry } from "../files/file-system.js";
import { withTexts } from "../files/overlay.js";
import { FORMATTING } from "../findings/categories.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import { selectChecks } from "../lint/check-list.js";
import { parseLabel } from "../lucicfg/labels.js";
import { findFiles } from "../run/find-files.js";
import { TooLargeError } from "../syntax/limits.js";
import { stringValue } from "../syntax/strings.js";
import { Source } from "../syntax/text/source.js";
import type { StringLiteral } from "../syntax/tree.js";
import { Document } from "./document.js";

export interface Diagnosis {
  readonly findings: readonly Finding[];
  /** Undefined if the file is excluded, no Starlark, or under a broken configuration. */
  readonly result?: Result | undefined;
}

/** Evaluation is left to the project check. */
const OPTIONS: SnapshotOptions = { withAdvice: true, detail: { edits: true, identities: true } };

/** A document lives as long as the file that it was made from. */
const documents = new WeakMap<SourceFile, Document>();

export interface WorkspaceOptions {
  readonly kept?: KeptFiles;
  /** The user's own directories of remote packages, by name. */
  readonly packages?: Readonly<Record<string, string>> | undefined;
}

/**
 * What an editor asks of a snapshot in which the open documents take the place of their files. It reads the configuration afresh, so
 * it gives what the command line would, even if the editor tells of no changes on disk.
 */
export class Workspace {
  private readonly planner: Planner;
  private readonly snapshot: Snapshot;

  constructor(
    texts: ReadonlyMap<string, string>,
    { kept, packages }: WorkspaceOptions = {},
    private readonly disk: FileSystem = diskFiles(),
  ) {
    const files = withTexts(disk, texts);
    this.planner = new Planner(files, BUILT_IN, { cwd: path.resolve("/") });
    this.snapshot = new Snapshot(files, { ...OPTIONS, packages }, { kept });
  }

  /** A workspace of one text that is no file, and the path that it has there. */
  static around(text: string): { workspace: Workspace; file: string } {
    const file = path.resolve("/document.star");
    const nothing: FileSystem = {
      kind: () => "missing",
      list: () => undefined,
      read: () => "",
      realPath: (each) => each,
    };
    return { workspace: new Workspace(new Map([[file, text]]), {}, nothing), file };
  }

  diagnose(file: string): Diagnosis {
    const plan = catching(ConfigError, () => this.planner.of(file));
    const own = (plan instanceof ConfigError ? [plan.finding] : plan.warnings).filter((each) => each.file === file);
    if (!this.isStarlark(file)) return { findings: own };
    if (plan instanceof ConfigError) {
      const { file: source, start, message } = plan.finding;
      return {
        findings: own.length > 0 ? own : [wholeFileFinding(file, "config", `${source}:${start.line}: ${message}`)],
      };
    }
    const result = this.snapshot.check({ file, config: plan.config });
    const found = [...result.findings, ...this.hiddenEncoding(file, result, plan.config)];
    return { findings: [...own, ...(plan.baseline?.apply(file, found) ?? found)], result };
  }

  source(file: string): Source | undefined {
    return this.snapshot.graph.file(file)?.source;
  }

  /** The file as it is on the disk, whatever an editor holds. */
  savedSource(file: string): Source | undefined {
    const saved = catching(Error, () => Source.of(this.disk.read(file)));
    return saved instanceof Error ? undefined : saved;
  }

  /** Undefined if the file cannot be read, or is too large. */
  document(file: string): Document | undefined {
    const opened = this.snapshot.graph.file(file);
    const document =
      opened &&
      (documents.get(opened) ??
        catching(TooLargeError, () => new Document(opened, this.planner.ancestry.files.realPath(file))));
    if (!opened || !document || document instanceof TooLargeError) return undefined;
    documents.set(opened, document);
    return document;
  }

  /** Those of some files that have a word in their text. */
  mentioning(word: string, files: readonly string[]): Document[] {
    return files.filter((file) => this.source(file)?.text.includes(word)).flatMap((file) => this.document(file) ?? []);
  }

  /** The file that a path in a `load` or `exec` leads to. */
  loaded(document: Document, literal: StringLiteral): Document | undefined {
    const file = this.resolve(document, literal);
    return file === undefined ? undefined : this.document(file);
  }

  resolve({ file }: Document, literal: StringLiteral): string | undefined {
    const { graph } = this.snapshot;
    const reference = stringValue(literal);
    const usual = graph.resolve(path.dirname(file), reference);
    const root = usual.kind === "opaque" && reference.startsWith("//") ? this.rootOf(file) : undefined;
    const found = root === undefined ? usual : graph.resolveUnder(root, reference.slice(2));
    return found.kind === "file" ? found.path : undefined;
  }

  /** Whether a file belongs to a remote package. */
  isRemote(file: string): boolean {
    return this.snapshot.graph.isRemote(path.dirname(file));
  }

  /** The `*.star` below some directories, whatever git ignores and the settings exclude. */
  allStarlarkIn(directories: readonly string[]): string[] {
    const planner = new Planner(this.planner.ancestry.files, BUILT_IN, { cwd: path.resolve("/"), asLucicfg: true });
    return findFiles(directories, planner, true).files;
  }

  /** Whether the command line would find something to check in a directory. */
  holdsStarlark(directory: string): boolean {
    return findFiles([directory], this.planner, false).files.length > 0;
  }

  /** What is in a directory that is written as in a `load`, such as `//lib/`. */
  entriesOf({ file }: Document, written: string): ReadonlyMap<string, EntryKind> {
    const { graph } = this.snapshot;
    const label = parseLabel(written);
    if ("fault" in label) return new Map();
    const root = this.rootOf(file) ?? path.dirname(file);
    const ofPackage = label.packageName === undefined ? root : graph.dependency(root, label.packageName, root)?.root;
    const base = label.isRooted ? ofPackage : path.dirname(file);
    return (
      (base !== undefined && graph.ancestry.files.list(path.resolve(base, `./${label.path}`))) ||
      new Map<string, EntryKind>()
    );
  }

  /** What `//` most likely means in a file. */
  rootOf(file: string): string | undefined {
    const { graph } = this.snapshot;
    const above = graph.ancestry.of(path.dirname(file));
    return (
      graph.environment(path.dirname(file)).packageRoot ??
      above.findLast(
        (each) => graph.entryScriptsIn(each).length > 0 && hasEntry(graph.ancestry.files, each, "main.star"),
      ) ??
      above.find((each) => graph.entryScriptsIn(each).length > 0)
    );
  }

  /** Editors hide a byte order mark and UTF-16 from a server, but `--check` fails on them. */
  private hiddenEncoding(file: string, { source }: Result, { checks }: FileConfig): Finding[] {
    const saved = this.savedSource(file);
    const isMarked = saved?.stored.startsWith("\ufeff") && !source.stored.startsWith("\ufeff");
    if (!saved || !isMarked || !selectChecks(BUILT_IN, checks).formatting) return [];
    const cause = saved.encoding === "UTF-16" ? "as UTF-16" : "with a byte order mark";
    return [
      wholeFileFinding(
        file,
        FORMATTING,
        `The file is saved ${cause}. Save it with the encoding UTF-8, or run \`lucifmt --fix\`.`,
      ),
    ];
  }

  /** The text before and after formatting, or after all safe fixes as well. Undefined if there is nothing to do. */
  rewrite(file: string, what: "format" | "fix"): { source: Source; text: string } | undefined {
    const plan = catching(ConfigError, () => this.planner.of(file));
    if (plan instanceof ConfigError || !this.isStarlark(file)) return undefined;
    if (what === "format" && !selectChecks(BUILT_IN, plan.config.checks).formatting) return undefined;
    const config = what === "fix" ? plan.config : { ...plan.config, checks: ["none", `+${FORMATTING}`] };
    const { isChanged, content = "", source } = this.snapshot.fix({ file, config });
    return isChanged ? { source: Source.of(content), text: source.text } : undefined;
  }

  isStarlark(file: string): boolean {
    const { planner } = this;
    return !planner.filter.isExcluded(file, false) && !planner.leadsOut(file) && !planner.filter.whyNotStarlark(file);
  }
}
