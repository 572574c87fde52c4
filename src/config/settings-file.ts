import path from "node:path";
import { quoted } from "../analysis/literals.js";
import type { ConfigFile, Item } from "./config-file.js";
import { JsonValue } from "./json-file.js";
import { Patterns } from "./patterns.js";

export const SETTINGS_FILE = ".lucifmt.json";

/** What a `.lucifmt.json` holds. */
export interface Settings {
  readonly checks: readonly Item[];
  readonly exclude: Patterns | undefined;
  readonly globals: readonly string[];
  /** Absolute. */
  readonly baseline: string | undefined;
}

export const NO_SETTINGS: Settings = { checks: [], exclude: undefined, globals: [], baseline: undefined };

/** @throws ConfigError */
export function readSettingsFile(file: ConfigFile): Settings {
  if (file.source.text.trim() === "") return NO_SETTINGS;
  const directory = path.dirname(file.path);
  const members = JsonValue.parse(file).members(["checks", "exclude", "globals", "baseline"]);
  const items = (key: string): Item[] =>
    members
      .get(key)
      ?.elements()
      .map((each) => each.string()) ?? [];
  const texts = (key: string): string[] => items(key).map(({ value }) => value);
  const baseline = members.get("baseline");
  if (baseline?.string().value === "") baseline.refuse("must name a file");
  const odd = items("globals").find(({ value }) => !/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(value));
  if (odd)
    throw file.error(
      odd.span,
      `${quoted(odd.value)} is not a name. \`globals\` lists plain names, without dots or spaces.`,
    );
  return {
    checks: items("checks"),
    exclude: Patterns.of(directory, texts("exclude")),
    globals: texts("globals"),
    baseline: baseline && path.resolve(directory, baseline.string().value),
  };
}
