import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import type { Ancestry } from "../files/ancestry.js";
import { type Patterns, typedPatterns, verdictOf } from "../files/patterns.js";
import { ConfigError } from "./config-file.js";
import type { Configuration } from "./configuration.js";
import type { Overrides } from "./planner.js";
import type { Settings } from "./settings-file.js";

/** Data formats, and languages without Python's syntax. Some of their files parse as Starlark, and would be damaged. */
const OTHER_EXTENSIONS = new Set(
  `json jsonc json5 jsonl ndjson ipynb jsonnet libsonnet toml yaml yml xml html htm svg csv tsv ini cfg conf
  properties env lock md markdown rst adoc txt tex proto textproto textpb txtpb pbtxt asciipb pb js mjs cjs jsx ts mts cts tsx css
  scss c cc cpp cxx h hh hpp m mm go rs java kt kts scala swift dart cs rb php pl lua r sh bash zsh fish bat cmd ps1 sql gn gni mk
  cmake ninja gradle groovy tf tfvars hcl nix patch diff log`.split(/\s+/),
);
const OTHER_NAME =
  /^(?:\.(?:lucicfgfmtrc|git\w+|editorconfig|npmrc|\w+rc|env\..*)|(?:GNU)?[Mm]akefile|Dockerfile|OWNERS|DIR_METADATA|LICENSE|README)$/;
const BAZEL = /^(?:BUILD|WORKSPACE)(?:\.(?:bazel|bzlmod|oss))?$|^MODULE\.bazel$|\.BUILD(?:\.bazel)?$/;

/** Which files a run may touch, by the flags and settings that exclude and include them. */
export class FileFilter {
  private readonly excluded: readonly Patterns[];
  private readonly included: readonly Patterns[];

  constructor(
    private readonly ancestry: Ancestry,
    private readonly configuration: Configuration,
    private readonly overrides: Overrides,
  ) {
    this.excluded = typedPatterns(overrides.cwd, overrides.exclude ?? []);
    this.included = typedPatterns(overrides.cwd, overrides.include ?? []);
  }

  /** Whether the path is excluded, as it is spelled or with its links followed. */
  isExcluded(file: string, isDirectory: boolean): boolean {
    const excludes = (each: string): boolean =>
      verdictOf(this.excluded, each, isDirectory) ??
      this.exclusionsOver(path.dirname(each)).some((lists) => verdictOf(lists, each, isDirectory));
    const real = this.ancestry.files.realPath(file);
    return excludes(file) || (real !== file && excludes(real));
  }

  /** The test for whether `include` takes a file of this directory, or undefined if there is no such pattern. */
  readonly inclusionIn = memoize((directory: string): ((file: string) => boolean) | undefined => {
    const lists = [...(this.settingsOver(directory)[0]?.include ?? []), ...this.included];
    return lists.length > 0 ? (file) => !!verdictOf(lists, file, false) : undefined;
  });

  /** Why a file is not treated as Starlark, if it is not. A link is judged by its target as well. */
  whyNotStarlark(file: string): string | undefined {
    const names = [file, this.ancestry.files.realPath(file)].map((each) => path.basename(each));
    const name = names.find((each) => isOfOtherFormat(each) || BAZEL.test(each));
    if (name === undefined || this.inclusionIn(path.dirname(file))?.(file)) return undefined;
    const subject = name === names[0] ? "This" : `This is a link to ${name}, which`;
    const kind = BAZEL.test(name) ? "a file of Bazel, whose layout is up to buildifier" : "not Starlark, by its name";
    return `${subject} is ${kind}, so it is skipped. \`--include\` takes it all the same.`;
  }

  /** The `exclude` of all settings above, also those of the repositories that hold this one. */
  private readonly exclusionsOver = memoize((directory: string): (readonly Patterns[])[] => {
    const repository = this.ancestry.repositoryRoot(directory);
    const outside = repository === undefined ? undefined : path.dirname(repository);
    const isNested = outside !== undefined && outside !== repository && this.ancestry.repositoryRoot(outside);
    const own = this.settingsOver(directory).map(({ exclude }) => exclude);
    return [...own, ...(isNested ? this.exclusionsOver(outside) : [])];
  });

  /** Broken settings exclude and include nothing. They are reported when a file under them is planned. */
  private settingsOver(directory: string): readonly Settings[] {
    const found = this.overrides.asLucicfg
      ? []
      : catching(ConfigError, () => this.configuration.settingsOver(directory));
    return found instanceof ConfigError ? [] : found;
  }
}

function isOfOtherFormat(name: string): boolean {
  const dot = name.lastIndexOf(".");
  return (dot >= 0 && OTHER_EXTENSIONS.has(name.slice(dot + 1).toLowerCase())) || OTHER_NAME.test(name);
}
