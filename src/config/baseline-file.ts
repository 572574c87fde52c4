import type { FileSystem } from "../files/file-system.js";
import type { BaselineEntry } from "../findings/baseline.js";
import { ConfigFile, START } from "./config-file.js";
import { JsonValue } from "./json-file.js";

const VERSION = 1;

/** @throws ConfigError */
export function readBaselineFile(files: FileSystem, file: string, mayBeNew: boolean): BaselineEntry[] {
  if (files.kind(file) === "missing") {
    if (mayBeNew) return [];
    throw ConfigFile.of(file, "").error(START, "This baseline does not exist. Create it with `--update-baseline`.");
  }
  const stored = ConfigFile.read(files, file);
  if (mayBeNew && stored.source.text.trim() === "") return [];
  const top = JsonValue.parse(stored);
  const version = top.members().get("version") ?? top.refuse("is no baseline of lucifmt: it has no `version`");
  if (version.wholeNumber(1) > VERSION) version.refuse("is that of a newer lucifmt. Upgrade to read this baseline");
  const findings = top.members(["version", "findings"]).get("findings") ?? top.refuse("has no `findings`");
  return findings.elements().map((item) => {
    const members = item.members(["path", "category", "function", "subject", "count"]);
    const optional = (key: string): string => members.get(key)?.string().value ?? "";
    const required = (key: string): string => optional(key) || item.refuse(`needs a \`${key}\``);
    return {
      path: required("path"),
      category: required("category"),
      function: optional("function"),
      subject: optional("subject"),
      count: members.get("count")?.wholeNumber(1) ?? 1,
    };
  });
}

/** The content of the file, with an entry on each line. */
export function baselineText(entries: readonly BaselineEntry[]): string {
  const lines = entries.map((entry) => {
    const members = Object.entries(entry).filter(([, value]) => value !== "" && value !== 1);
    return `\n    { ${members.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(", ")} }`;
  });
  return `{\n  "version": ${VERSION},\n  "findings": [${lines.join(",")}${lines.length > 0 ? "\n  " : ""}]\n}\n`;
}
