// What a result depends on besides its own file: whatever was looked up in the project while it was worked out.
import path from "node:path";
import type { ModuleGraph } from "../analysis/modules/module-graph.js";
import type { Project } from "../analysis/modules/project.js";
import { inside } from "../files/paths.js";
import type { Evaluated } from "../lint/merge.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";

/** What a lookup can be repeated on. */
export interface Askable {
  readonly graph: ModuleGraph;
  evaluatedIn(file: string): Evaluated;
}

function contentOf({ graph }: Askable, file: string): string {
  return graph.ancestry.files.kind(file) === "file" ? graph.digestOf(file) : "not a file";
}

function isRemote({ graph }: Askable, file: string): boolean {
  return graph.isRemote(path.dirname(file));
}

/** For each kind of lookup, plain data that changes whenever its answer does. */
const ANSWERS = {
  environment: ({ graph }, directory) => graph.environment(directory),
  newer: ({ graph }, directory) => graph.newer(directory),
  resolve: ({ graph }, directory, reference) => graph.resolve(directory, reference),
  resolveUnder: ({ graph }, root, relative) => graph.resolveUnder(root, relative),
  fileUnder: ({ graph }, root, relative) => graph.fileUnder(root, relative),
  dependency: ({ graph }, root, name, main) => graph.dependency(root, name, main),
  dependencies: ({ graph }, main) => graph.dependencies(main),
  recordedVariables: ({ graph }, script, root, configDir) => graph.recordedVariables(script, root, configDir),
  pathInRepository: ({ graph }, directory) => graph.pathInRepository(directory),
  isPlainDirectory: ({ graph }, around, relative) => graph.isPlainDirectory(around, relative),
  settings: ({ graph }, file) => graph.settings(file),
  cycle: ({ graph }, file, target) => graph.cycle(file, target),
  evaluated: (project, file) => project.evaluatedIn(file),
  content: contentOf,
  /** A file that was read as Starlark. */
  code: (project, file) => [isRemote(project, file), contentOf(project, file)],
  isRemote,
} satisfies Record<string, (project: Askable, ...args: string[]) => unknown>;

export type Lookup = readonly [kind: keyof typeof ANSWERS, ...args: string[]];

/** What a lookup gives now, as text. */
export function answerTo([kind, ...args]: Lookup, project: Askable): string {
  const answer: (project: Askable, ...args: string[]) => unknown = ANSWERS[kind];
  return JSON.stringify(answer(project, ...args) ?? null);
}

/** Each lookup once. */
export class Lookups {
  private readonly byKey = new Map<string, Lookup>();

  add(...lookup: Lookup): void {
    this.byKey.set(lookup.join("\0"), lookup);
  }

  get all(): Lookup[] {
    return [...this.byKey.values()];
  }

  /** A view of a project that passes each lookup on, and notes it here. */
  recording(project: Project): Project {
    const note = <Answer>(answer: Answer, ...lookup: Lookup): Answer => {
      this.add(...lookup);
      return answer;
    };
    return {
      environment: (directory) => note(project.environment(directory), "environment", directory),
      newer: (directory) => note(project.newer(directory), "newer", directory),
      resolve: (directory, reference) => note(project.resolve(directory, reference), "resolve", directory, reference),
      resolveUnder: (root, relative) => note(project.resolveUnder(root, relative), "resolveUnder", root, relative),
      fileUnder: (root, relative) => note(project.fileUnder(root, relative), "fileUnder", root, relative),
      dependency: (root, name, main) => note(project.dependency(root, name, main), "dependency", root, name, main),
      dependencies: (main) => note(project.dependencies(main), "dependencies", main),
      recordedVariables: (script, root, configDir) =>
        note(
          project.recordedVariables(script, root, configDir),
          "recordedVariables",
          script,
          root,
          ...(configDir === undefined ? [] : [configDir]),
        ),
      pathInRepository: (directory) => note(project.pathInRepository(directory), "pathInRepository", directory),
      isPlainDirectory: (around, relative) =>
        note(project.isPlainDirectory(around, relative), "isPlainDirectory", around, relative),
      settings: (file) => note(project.settings(file), "settings", file),
      cycle: (file, target) => note(project.cycle(file, target), "cycle", file, target),
      package: (root) => note(project.package(root), "content", inside(root, PACKAGE_FILE)),
      content: (file) => note(project.content(file), "content", file),
      deprecatedIn: (file) => note(project.deprecatedIn(file), "content", file),
      program: (file) => note(project.program(file), "code", file),
      parsed: (file) => note(project.parsed(file), "code", file),
      summary: (file) => note(project.summary(file), "code", file),
      whyTooLarge: (file) => project.whyTooLarge(file),
    };
  }
}
