// What the findings of a file depend on besides its own text: the questions that its checks put to the project.
import type { FileSystem } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import type { ModuleGraph } from "../analysis/modules/module-graph.js";
import type { Project } from "../analysis/modules/project.js";
import { digest } from "./digest.js";

/** A method of `Project` and its arguments, joined by NUL characters. */
export type Question = string;

/** A file system that remembers the digest of each file that is read through it. */
export class WatchedFiles implements FileSystem {
  readonly kind: FileSystem["kind"];
  readonly list: FileSystem["list"];
  readonly realPath: FileSystem["realPath"];
  private readonly digests = new Map<string, string>();

  constructor(private readonly files: FileSystem) {
    ({ kind: this.kind, list: this.list, realPath: this.realPath } = files);
  }

  read(file: string): string | Uint8Array {
    let state = "unreadable";
    try {
      const content = this.files.read(file);
      state = digest(content);
      return content;
    } finally {
      // A file that changes during the run gets a digest that no later run will see.
      this.digests.set(file, (this.digests.get(file) ?? state) === state ? state : `unstable ${Math.random()}`);
    }
  }

  digestOf(file: string): string {
    try {
      if (!this.digests.has(file)) this.read(file);
    } catch {
      // `read` has noted that it is unreadable.
    }
    return this.digests.get(file) ?? "";
  }
}

/** Passes each question on, and notes it. */
export function recording(project: Project, questions: Set<Question>): Project {
  const ask = <Answer>(answer: Answer, ...question: string[]): Answer => {
    questions.add(question.join("\0"));
    return answer;
  };
  return {
    environment: (directory) => ask(project.environment(directory), "environment", directory),
    resolve: (directory, reference) => ask(project.resolve(directory, reference), "resolve", directory, reference),
    resolveUnder: (root, relative) => ask(project.resolveUnder(root, relative), "resolveUnder", root, relative),
    summary: (file) => ask(project.summary(file), "content", file),
    deprecatedIn: (file) => ask(project.deprecatedIn(file), "content", file),
    cycle: (file, target) => ask(project.cycle(file, target), "cycle", file, target),
  };
}

/** Makes digests that change whenever a file's text, its configuration, or the answer to one of its questions does. */
export function stamper(
  graph: ModuleGraph,
  files: WatchedFiles,
): (file: string, config: string, questions: readonly Question[]) => string {
  const answerTo = memoize((question: Question): string => {
    const [method, first = "", ...rest] = question.split("\0");
    const second = rest.join("\0");
    if (method === "environment") return JSON.stringify(graph.environment(first));
    if (method === "resolve") return JSON.stringify(graph.resolve(first, second));
    if (method === "resolveUnder") return JSON.stringify(graph.resolveUnder(first, second));
    if (method === "cycle") return JSON.stringify(graph.cycle(first, second) ?? null);
    return graph.isInRepository(first) ? files.digestOf(first) : "outside";
  });
  return (file, config, questions) => digest([files.digestOf(file), config, ...questions.map(answerTo)].join("\n"));
}
