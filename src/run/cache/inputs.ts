// What the findings of a file depend on besides its own text: whatever its checks looked up in the project.
import path from "node:path";
import type { Links } from "../../analysis/modules/module-graph.js";
import type { Project } from "../../analysis/modules/project.js";
import { digest } from "../../base/digest.js";
import { memoize } from "../../base/memo.js";
import type { FileConfig } from "../../config/planner.js";
import type { Engine, Task } from "../../engine/engine.js";
import type { ScriptResult } from "../../engine/script-result.js";
import { inside } from "../../files/paths.js";
import { PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import { codeText } from "../../syntax/code-text.js";

/** A method of `Project`, or `evaluation`, and its arguments, joined by NUL characters. */
export type Lookup = string;

/** What lets a later run tell whether an outcome still holds. */
export interface Inputs {
  /** The digest of the file's content. */
  readonly content: string;
  readonly lookups: readonly Lookup[];
  /** A digest of the file's configuration and of what each lookup gave. */
  readonly fingerprint: string;
  readonly links: Links;
}

/** The result of an entry script, and what it depends on: every file that was read, or found missing. */
export interface StoredScript extends Pick<Inputs, "lookups" | "fingerprint"> {
  readonly file: string;
  readonly result: ScriptResult;
  /** The files of which only the code matters, since the result has no place in them. Their comments may change. */
  readonly modules: readonly StoredModule[];
}

/** A file, and the digests of its content and of its code. */
type StoredModule = readonly [file: string, content: string, code: string];

/** Passes each lookup on, and notes it. */
export function recording(project: Project, lookups: Set<Lookup>): Project {
  const note = <Answer>(answer: Answer, ...lookup: string[]): Answer => {
    lookups.add(lookup.join("\0"));
    return answer;
  };
  return {
    environment: (directory) => note(project.environment(directory), "environment", directory),
    resolve: (directory, reference) => note(project.resolve(directory, reference), "resolve", directory, reference),
    resolveUnder: (root, relative) => note(project.resolveUnder(root, relative), "resolveUnder", root, relative),
    dependency: (root, name, main) => note(project.dependency(root, name, main), "dependency", root, name, main),
    pathInRepository: (directory) => note(project.pathInRepository(directory), "pathInRepository", directory),
    settings: (file) => note(project.settings(file), "settings", file),
    program: (file) => note(project.program(file), "program", file),
    package: (root) => note(project.package(root), "content", inside(root, PACKAGE_FILE)),
    content: (file) => note(project.content(file), "content", file),
    parsed: (file) => note(project.parsed(file), "parsed", file),
    summary: (file) => note(project.summary(file), "summary", file),
    deprecatedIn: (file) => note(project.deprecatedIn(file), "content", file),
    whyTooLarge: (file) => project.whyTooLarge(file),
    cycle: (file, target) => note(project.cycle(file, target), "cycle", file, target),
  };
}

/** Takes down the inputs of outcomes, and compares stored ones with the files as they are now. */
export class InputTracker {
  /** @param knownLinks Shared with the graph, which then need not parse an unchanged file to learn what it loads. */
  constructor(
    private readonly engine: Engine,
    private readonly knownLinks: Map<string, Links>,
  ) {}

  inputsOf(task: Task, lookups: readonly Lookup[], links: Links): Inputs {
    return { content: this.digestOf(task.file), lookups, fingerprint: this.fingerprint(task, lookups), links };
  }

  /** For each task, whether its stored inputs are all as they were. */
  areUnchanged(tasks: readonly Task[], stored: readonly (Inputs | undefined)[]): boolean[] {
    // All contents are compared first, since repeating one file's lookups asks what the others load.
    const alike = tasks.map(({ file }, index) => {
      const inputs = stored[index];
      if (!inputs || inputs.content !== this.digestOf(file)) return undefined;
      this.knownLinks.set(file, inputs.links);
      return inputs;
    });
    return tasks.map((task, index) => {
      const inputs = alike[index];
      return !!inputs && inputs.fingerprint === this.fingerprint(task, inputs.lookups);
    });
  }

  scriptToStore(file: string, result: ScriptResult, all: ReadonlySet<Lookup>): StoredScript {
    const findings = [...result.findings, result.firstMistake ?? []].flat();
    const placed = new Set(findings.flatMap((each) => [each, ...(each.related ?? [])]).map((each) => each.file));
    // An index has places in every file.
    const onlyCode = new Set(result.index ? [] : [file, ...result.reached].filter((each) => !placed.has(each)));
    const lookups = [...all].map((lookup) => {
      const [method = "", first = ""] = lookup.split("\0");
      return ["program", "parsed", "summary"].includes(method) && onlyCode.has(first) ? `remote\0${first}` : lookup;
    });
    const modules = [...onlyCode].map((each): StoredModule => [each, this.digestOf(each), this.codeDigestOf(each)]);
    return {
      file,
      result,
      modules,
      lookups: [...new Set(lookups)],
      fingerprint: this.fingerprintOf([...new Set(lookups)]),
    };
  }

  /**
   * The stored script if it still holds, a copy that is brought up to date if only comments have changed, or undefined.
   */
  renewed(stored: StoredScript): StoredScript | undefined {
    const changed = stored.modules.filter(([file, content]) => content !== this.digestOf(file));
    if (changed.some(([file, , code]) => code !== this.codeDigestOf(file))) return undefined;
    if (stored.fingerprint !== this.fingerprintOf(stored.lookups)) return undefined;
    if (changed.length === 0) return stored;
    return { ...stored, modules: stored.modules.map(([file, , code]) => [file, this.digestOf(file), code]) };
  }

  private codeDigestOf(file: string): string {
    const parsed = this.engine.graph.parsed(file);
    return parsed ? digest(codeText(parsed)) : this.digestOf(file);
  }

  /** A digest of what some lookups give now. */
  private fingerprintOf(lookups: readonly Lookup[]): string {
    return digest(lookups.map(this.resultOf).join("\n"));
  }

  private fingerprint({ file, config }: Task, lookups: readonly Lookup[]): string {
    return digest([this.digestOf(file), this.configText(config), this.fingerprintOf(lookups)].join("\n"));
  }

  private digestOf(file: string): string {
    return this.engine.graph.file(file)?.digest ?? "unreadable";
  }

  private readonly configText = memoize((config: FileConfig) => JSON.stringify(config));

  private readonly resultOf = memoize((lookup: Lookup): string => {
    const { graph, evaluations } = this.engine;
    const [method, first = "", ...rest] = lookup.split("\0");
    const second = rest.join("\0");
    if (method === "environment") return JSON.stringify(graph.environment(first));
    if (method === "resolve") return JSON.stringify(graph.resolve(first, second));
    if (method === "resolveUnder") return JSON.stringify(graph.resolveUnder(first, second));
    if (method === "dependency") return JSON.stringify(graph.dependency(first, rest[0] ?? "", rest[1] ?? "") ?? null);
    if (method === "pathInRepository") return graph.pathInRepository(first);
    if (method === "settings") return JSON.stringify(graph.settings(first));
    if (method === "remote") return String(graph.isRemote(path.dirname(first)));
    if (method === "program") return `${graph.isRemote(path.dirname(first))} ${this.digestOf(first)}`;
    if (method === "evaluation")
      return JSON.stringify([evaluations?.findingsIn(first), evaluations?.summariesFor(first)]);
    if (method === "cycle") return JSON.stringify(graph.cycle(first, second) ?? null);
    return graph.ancestry.files.kind(first) === "file" ? this.digestOf(first) : "not a file";
  });
}
