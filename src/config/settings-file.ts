import path from "node:path";
import { quoted } from "../base/wording.js";
import { type Patterns, typedPatterns } from "../files/patterns.js";
import { type ConfigFile, type Item, wellFormed } from "./config-file.js";
import { JsonValue } from "./json-file.js";

export const SETTINGS_FILE = ".lucifmt.json";

/** data/lucifmt.schema.json has the same. */
export const SETTINGS_KEYS = [
  "$schema",
  "checks",
  "exclude",
  "include",
  "globals",
  "baseline",
  "overrides",
  "packages",
  "maxSteps",
  "extends",
];

/** A change to the check list for some files. */
export interface Override {
  readonly paths: readonly Patterns[];
  readonly checks: readonly Item[];
}

/** What a `.lucifmt.json` holds. */
export interface Settings {
  readonly checks: readonly Item[];
  readonly exclude: readonly Patterns[];
  readonly include: readonly Patterns[];
  readonly globals: readonly string[];
  /** A path relative to the settings file. */
  readonly baseline: Item | undefined;
  readonly overrides: readonly Override[];
  /** The directory of each remote package that is kept in the repository, relative to the settings file. */
  readonly packages: ReadonlyMap<string, Item>;
  readonly maxSteps: number | undefined;
  /** The path of another such file, whose keys apply first. */
  readonly extends: Item | undefined;
  /** The files that it is made of. */
  readonly files: readonly string[];
}

/** @throws ConfigError */
export function readSettingsFile(file: ConfigFile): Settings {
  const directory = path.dirname(file.path);
  const members =
    file.source.text.trim() === "" ? new Map<string, JsonValue>() : JsonValue.parse(file).members(SETTINGS_KEYS);
  const items = (key: string): Item[] =>
    members
      .get(key)
      ?.elements()
      .map((each) => each.string()) ?? [];
  const texts = (key: string): string[] => items(key).map(({ value }) => value);
  members.get("$schema")?.string();
  const baseline = members.get("baseline");
  if (baseline?.string().value === "") baseline.refuse("must name a file");
  const odd = items("globals").find(({ value }) => !/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(value));
  if (odd)
    throw file.error(
      odd.span,
      `${quoted(odd.value)} is not a name. \`globals\` lists plain names, without dots or spaces.`,
    );
  return {
    checks: wellFormed(items("checks")),
    exclude: typedPatterns(directory, texts("exclude")),
    include: typedPatterns(directory, texts("include")),
    globals: texts("globals"),
    baseline: baseline?.string(),
    extends: members.get("extends")?.string(),
    files: [file.path],
    packages: readPackages(members.get("packages")),
    maxSteps: members.get("maxSteps")?.wholeNumber(0),
    overrides:
      members
        .get("overrides")
        ?.elements()
        .map((each) => readOverride(each, directory)) ?? [],
  };
}

function readOverride(entry: JsonValue, directory: string): Override {
  const members = entry.members(["paths", "checks"]);
  const items = (key: string): Item[] =>
    (members.get(key) ?? entry.refuse(`needs \`${key}\``)).elements().map((each) => each.string());
  return {
    paths: typedPatterns(
      directory,
      items("paths").map(({ value }) => value),
    ),
    checks: wellFormed(items("checks")),
  };
}

function readPackages(table: JsonValue | undefined): Map<string, Item> {
  const entries = [...(table?.members() ?? [])];
  for (const [name, value] of entries)
    if (!/^@./.test(name)) value.refuse("is no name of a package, which starts with `@`");
  return new Map(entries.map(([name, value]) => [name, value.string()]));
}

/** Lists are joined, and of the other keys the later one wins. */
export function extendedSettings(base: Settings, own: Settings): Settings {
  return {
    checks: [...base.checks, ...own.checks],
    exclude: [...base.exclude, ...own.exclude],
    include: [...base.include, ...own.include],
    globals: [...base.globals, ...own.globals],
    overrides: [...base.overrides, ...own.overrides],
    packages: new Map([...base.packages, ...own.packages]),
    baseline: own.baseline ?? base.baseline,
    maxSteps: own.maxSteps ?? base.maxSteps,
    extends: undefined,
    files: [...own.files, ...base.files],
  };
}
