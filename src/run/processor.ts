import type { FileSystem } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { type Links, linksOf, ModuleGraph } from "../analysis/modules/module-graph.js";
import { type Hunk, hunksOf, splitLines } from "../format/line-diff.js";
import { type Catalogue, type CheckSet, selectChecks } from "../lint/check-list.js";
import { Source } from "../syntax/source.js";
import { type Question, recording, stamper, WatchedFiles } from "./dependencies.js";
import { describe } from "./describe.js";
import { digest } from "./digest.js";
import { checkText, fixText } from "./examine.js";
import { type Detail, type FileFinding, isFailure, wholeFileFinding } from "./finding.js";
import { messageOf } from "../analysis/wording.js";

/** The configuration of a file, as plain data. Files of one directory share the object. */
export interface FileConfig {
  readonly root: string;
  readonly checks: readonly string[];
  readonly argumentOrder: readonly string[] | undefined;
  readonly globals: readonly string[];
}

export interface Task {
  /** Absolute. */
  readonly file: string;
  readonly config: FileConfig;
}

/** What is to be done with every file of a run. */
export interface Job {
  readonly mode: "check" | "fix" | "diff";
  readonly unsafeFixes: boolean;
  readonly withAdvice: boolean;
  readonly detail: Detail;
  readonly plugins: readonly string[];
  readonly usesCache: boolean;
}

/** What lets a later run reuse an outcome. */
export interface Receipt {
  readonly content: string;
  readonly questions: readonly Question[];
  readonly stamp: string;
  readonly links: Links;
}

export interface Outcome {
  readonly findings: readonly FileFinding[];
  /** In mode `fix`, if the file changes: the new text, and the digest of the old content. */
  readonly rewrite?: { readonly text: string; readonly replaces: string };
  /** In mode `diff`, if the file would change. The lines hold one byte in each character. */
  readonly hunks?: readonly Hunk[];
  readonly receipt?: Receipt;
}

/** Does the files of one thread, with one module graph for all of them. It writes nothing. */
export class Processor {
  private readonly files: FileSystem;
  private readonly graph: ModuleGraph;
  private readonly watch: { files: WatchedFiles; stamp: ReturnType<typeof stamper> } | undefined;
  private readonly knownLinks = new Map<string, Links>();

  constructor(
    private readonly job: Job,
    private readonly catalogue: Catalogue,
    files: FileSystem,
  ) {
    const watched = job.usesCache ? new WatchedFiles(files) : undefined;
    this.files = watched ?? files;
    this.graph = new ModuleGraph(this.files, { links: this.knownLinks });
    this.watch = watched && { files: watched, stamp: stamper(this.graph, watched) };
  }

  /** Never throws: a fault becomes the file's one finding. */
  process(task: Task): Outcome {
    let content: string | Uint8Array;
    try {
      content = this.files.read(task.file);
    } catch (error) {
      return { findings: [wholeFileFinding("io", messageOf(error))] };
    }
    try {
      return this.examine(task, content);
    } catch (error) {
      return {
        findings: [
          wholeFileFinding(
            "internal",
            `lucifmt failed on this file and left it alone: ${messageOf(error)}. Please report this.`,
          ),
        ],
      };
    }
  }

  /** Whether the file is as it was for the receipt. If so, it need not be parsed to learn what it loads. */
  recognizes(file: string, { content, links }: Receipt): boolean {
    const isSame = this.watch?.files.digestOf(file) === content;
    if (isSame) this.knownLinks.set(file, links);
    return isSame;
  }

  /** Whether everything that the outcome with this receipt depended on is still the same. */
  confirms({ file, config }: Task, { questions, stamp }: Receipt): boolean {
    return this.watch?.stamp(file, this.configText(config), questions) === stamp;
  }

  private readonly configText = memoize((config: FileConfig) => JSON.stringify(config));

  private readonly checkSet = memoize((list: string): CheckSet =>
    selectChecks(this.catalogue, list.split("\0").filter(Boolean), this.job.withAdvice),
  );

  private examine({ file, config }: Task, content: string | Uint8Array): Outcome {
    const { job, watch } = this;
    const questions = new Set<Question>();
    const project = watch ? recording(this.graph, questions) : this.graph;
    const place = { path: file, root: config.root, globals: config.globals, project };
    const setup = { place, checks: this.checkSet(config.checks.join("\0")), argumentOrder: config.argumentOrder };
    const source = Source.of(content);
    const result = job.mode === "check" ? checkText(source, setup) : fixText(source, setup, job.unsafeFixes);
    const findings = describe(result, job.detail);
    if (result.source !== source) {
      const { text } = result.source;
      const linesOf = (bytes: string | Uint8Array): string[] => splitLines(Buffer.from(bytes).toString("latin1"));
      return job.mode === "diff"
        ? { findings, hunks: hunksOf(linesOf(content), linesOf(text), 3) }
        : { findings, rewrite: { text, replaces: digest(content) } };
    }
    if (!watch || findings.some(isFailure)) return { findings };
    const stamp = watch.stamp(file, this.configText(config), [...questions]);
    return {
      findings,
      receipt: {
        content: watch.files.digestOf(file),
        questions: [...questions],
        stamp,
        links: linksOf(source, result.module),
      },
    };
  }
}
