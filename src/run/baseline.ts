import path from "node:path";
import { type FileSystem, relativePath } from "../analysis/file-system.js";
import { ConfigFile } from "../config/config-file.js";
import { JsonValue } from "../config/json-file.js";
import { compareBytewise } from "../syntax/strings.js";
import type { FileFinding, Identity } from "./finding.js";

const VERSION = 1;

interface Entry extends Identity {
  /** Relative to the baseline file, with `/`. */
  readonly path: string;
  readonly category: string;
  count: number;
}

/** Known findings, which stop being actionable. They are told apart by their identity and counted, never by line. */
export class Baseline {
  private readonly entries = new Map<string, Map<string, Entry>>();

  constructor(readonly file: string) {}

  /** @throws ConfigError */
  static read(files: FileSystem, file: string, mayBeNew: boolean): Baseline {
    const baseline = new Baseline(file);
    if (files.kind(file) === "missing") {
      if (mayBeNew) return baseline;
      throw ConfigFile.of(file, "").error(
        { start: 0, end: 0 },
        "This baseline does not exist. Create it with `--update-baseline`.",
      );
    }
    const stored = ConfigFile.read(files, file);
    if (mayBeNew && stored.source.text.trim() === "") return baseline;
    const top = JsonValue.parse(stored);
    const version = top.members().get("version") ?? top.refuse("is no baseline of lucifmt: it has no `version`");
    if (version.positiveInteger() > VERSION)
      version.refuse("is that of a newer lucifmt. Upgrade to read this baseline");
    for (const item of (
      top.members(["version", "findings"]).get("findings") ?? top.refuse("has no `findings`")
    ).elements()) {
      const members = item.members(["path", "category", "function", "subject", "count"]);
      const optional = (key: string): string => members.get(key)?.string().value ?? "";
      const required = (key: string): string => optional(key) || item.refuse(`needs a \`${key}\``);
      const count = members.get("count")?.positiveInteger() ?? 1;
      baseline.add({
        path: required("path"),
        category: required("category"),
        function: optional("function"),
        subject: optional("subject"),
        count,
      });
    }
    return baseline;
  }

  /** The findings of a file, with the known ones no longer actionable. Of too many alike, the last ones are new. */
  apply(file: string, findings: readonly FileFinding[]): readonly FileFinding[] {
    const known = this.entries.get(this.pathOf(file));
    if (!known) return findings;
    const used = new Map<string, number>();
    return findings.map((finding) => {
      if (!finding.actionable || !finding.identity) return finding;
      const key = keyOf(finding.category, finding.identity);
      const count = (used.get(key) ?? 0) + 1;
      used.set(key, count);
      return count <= (known.get(key)?.count ?? 0) ? { ...finding, actionable: false } : finding;
    });
  }

  /** Replaces what is known about a file, for the categories that were looked for. */
  record(file: string, findings: readonly FileFinding[], wasChecked: (category: string) => boolean): void {
    const relative = this.pathOf(file);
    const known = this.entries.get(relative) ?? new Map<string, Entry>();
    for (const [key, { category }] of known) if (wasChecked(category)) known.delete(key);
    for (const { category, actionable, identity } of findings) {
      if (actionable && identity && category !== "internal")
        this.add({ path: relative, category, ...identity, count: 1 });
    }
  }

  /** The content of the file: sorted, an entry on each line, and without files that are gone. */
  text(files: FileSystem): string {
    const exists = (relative: string): boolean =>
      files.kind(path.resolve(path.dirname(this.file), relative)) !== "missing";
    const sorted = <Value>(map: ReadonlyMap<string, Value>): [string, Value][] =>
      [...map].sort(([a], [b]) => compareBytewise(a, b));
    const lines = sorted(this.entries).flatMap(([relative, known]) =>
      exists(relative) ? sorted(known).map(([, entry]) => lineOf(entry)) : [],
    );
    return `{\n  "version": ${VERSION},\n  "findings": [${lines.map((line) => `\n    ${line}`).join(",")}${lines.length > 0 ? "\n  " : ""}]\n}\n`;
  }

  private add(entry: Entry): void {
    const known = this.entries.get(entry.path) ?? new Map<string, Entry>();
    const key = keyOf(entry.category, entry);
    this.entries.set(entry.path, known.set(key, { ...entry, count: entry.count + (known.get(key)?.count ?? 0) }));
  }

  private pathOf(file: string): string {
    return relativePath(path.dirname(this.file), file);
  }
}

function keyOf(category: string, identity: Identity): string {
  return `${category}\0${identity.function}\0${identity.subject}`;
}

function lineOf(entry: Entry): string {
  const members = Object.entries(entry).filter(([, value]) => value !== "" && value !== 1);
  return `{ ${members.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(", ")} }`;
}
