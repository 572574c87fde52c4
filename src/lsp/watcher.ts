import { pathToFileURL } from "node:url";
import path from "node:path";
import type * as Lsp from "vscode-languageserver";
import { DidChangeWatchedFilesNotification, FileChangeType } from "vscode-languageserver/node.js";
import { diskFiles } from "../files/disk.js";
import { isWithin } from "../files/paths.js";
import type { ProjectReport } from "../ide/project-check/project-report.js";
import { fileOf } from "./documents.js";
import type { Session } from "./session.js";

/** All files are watched: a configuration can read any kind, and a directory that comes or goes is reported only by its own name. */
const EVERYTHING = "**/*";

/**
 * Asks the editor to tell of changes on disk, and picks out those that matter. If it cannot, a change is noticed at the
 * next edit, and a new file at the next save.
 */
export class Watcher {
  /** The directories outside the folders that are watched already. */
  private readonly outside = new Set<string>();
  /** All that the last project check has read, beside the files that it has checked. */
  private inputs: readonly string[] = [];

  constructor(private readonly session: Session) {}

  start(): void {
    this.register([EVERYTHING]);
  }

  /** An editor watches only its folders by itself, and a run may read files above them or in a checkout of a package. */
  follow(report: ProjectReport): void {
    const { folders, client } = this.session;
    this.inputs = report.scriptsAround().flatMap(({ files, others }) => [...files, ...others]);
    if (!client.capabilities.workspace?.didChangeWatchedFiles?.relativePatternSupport) return;
    const disk = diskFiles();
    const isWatched = (file: string): boolean => folders.some((folder) => isWithin(folder, file));
    const directories = this.inputs
      .filter((file) => !isWatched(file))
      .map((file) => (disk.kind(file) === "directory" ? file : path.dirname(file)));
    const fresh = [...new Set(directories)].filter(
      (each) => !this.outside.has(each) && disk.kind(each) === "directory",
    );
    for (const directory of fresh) this.outside.add(directory);
    if (fresh.length > 0) this.register(fresh.map((each) => ({ baseUri: pathToFileURL(each).href, pattern: "*" })));
  }

  /** A build elsewhere in a large checkout changes files all the time, and must not start project checks. */
  mayMatter({ uri, type }: Lsp.FileEvent): boolean {
    const { checker, documents } = this.session;
    const file = fileOf(uri);
    if (file === undefined || /[\\/](?:\.git|node_modules)(?:[\\/]|$)/.test(file)) return false;
    if (/(?:\.star|\.json|\.lucicfgfmtrc|\.gitignore)$/.test(file)) return true;
    const known = [...checker.latest.result.scripts.keys(), ...this.inputs];
    if (known.some((each) => isWithin(each, file) || isWithin(file, each))) return true;
    const isNewDirectory = type === FileChangeType.Created && diskFiles().kind(file) === "directory";
    return isNewDirectory && documents.workspace().holdsStarlark(file);
  }

  private register(patterns: readonly Lsp.GlobPattern[]): void {
    const { connection, client } = this.session;
    const watchers = patterns.map((globPattern) => ({ globPattern }));
    if (client.canWatch)
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
  }
}
