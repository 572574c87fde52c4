// The inputs of the benchmark. No two files are alike, in text or in the shape of their statements.
import fs from "node:fs";
import path from "node:path";
import { format } from "../../src/library/format.js";
import { randomSource, starFilesIn, writeFile } from "../reference.js";

/** Whole copies of some projects, with their data files, in which no two Starlark files are alike. */
export function writeCopies(projects: readonly string[], directory: string, size: number): void {
  const below = randomSource(size);
  writeFile(path.join(directory, ".git", "HEAD"), "");
  for (let copy = 0, written = 0; written < size; copy++) {
    const target = path.join(directory, `copy${copy}`);
    fs.cpSync(projects[copy % projects.length] ?? "", target, {
      recursive: true,
      filter: (file) => path.basename(file) !== ".git",
    });
    const names = starFilesIn(target);
    if (names.length === 0) throw new Error("A project has no Starlark files.");
    for (const name of names) {
      const text = `${fs.readFileSync(path.join(target, name), "utf8")}\n_COPY_${copy} = ${below(1 << 30)}  # @unused\n`;
      writeFile(path.join(target, name), text);
      written += Buffer.byteLength(text);
    }
  }
}

const PACKAGE = `"""A generated project."""

pkg.declare(name = "@generated", lucicfg = "1.45.0")

pkg.options.fmt_rules(function_args_sort = ["name", "bucket"], paths = ["."])
`;
const ORDER = ["name", "bucket"];
const WORDS =
  "linux mac win android fuchsia arm64 x64 debug release asan msan gpu perf fyi rel tests compile archive".split(" ");

function library(index: number): string {
  return `"""Helpers of team ${index}."""

load("//lib/common.star", "POOL")

def _builder(name, os = "Linux", tests = None, **kwargs):
    """Adds a builder of team ${index}.

    Args:
      name: the builder's name.
      os: where it runs.
      tests: the suites that it runs.
      **kwargs: passed on.
    """
    properties = dict(kwargs.pop("properties", {}))
    for suite in tests or []:
        properties[suite] = True
    luci.builder(name = name, dimensions = {"os": os, "pool": POOL}, properties = properties, **kwargs)

team = struct(builder = _builder, prefix = "team-${index}")
`;
}

/** A file of builder definitions with about that many lines. */
function builderFile(seed: number, team: number, lines: number): string {
  const below = randomSource(seed);
  const word = (): string => WORDS[below(WORDS.length)] ?? "";
  const words = (most: number): string[] =>
    Array.from({ length: 1 + below(most) }, (_, index) => `"${word()}_${word()}${index}"`);
  const block = (brackets: string, parts: readonly string[]): string =>
    `${brackets.charAt(0)}\n${parts.map((part) => `${part},\n`).join("")}${brackets.charAt(1)}`;
  const maybe = (percent: number, text: string): string[] => (below(100) < percent ? [text] : []);
  let text = `# Generated for the benchmark, seed ${seed}.\n"""Builders."""\n\nload("//lib/common.star", "POOL")\nload("//lib/team${team}.star", "team")\n\nPOOLS = [POOL]\n`;
  for (let count = 0; text.split("\n").length < lines; count++) {
    const name = `"${word()}-${word()}-${seed}-${count}"`;
    const args = [
      `name = ${name}`,
      'bucket = "ci"',
      `executable = "recipe:${word()}"`,
      ...maybe(60, `execution_timeout = ${1 + below(9)} * time.hour`),
      ...maybe(50, `# Kept until the ${word()} machines are replaced.\npriority = ${20 + below(200)}`),
      ...maybe(
        70,
        `properties = ${block(
          "{}",
          words(6).map((key) => `${key}: ${[`[${words(3).join(", ")}]`, "True", `"${word()}"`, below(99)][below(4)]}`),
        )}`,
      ),
      ...maybe(
        40,
        `caches = ${block(
          "[]",
          words(3).map((each) => `swarming.cache(${each})`),
        )}`,
      ),
      ...maybe(30, `triggered_by = [${words(3).join(", ")}]`),
      ...maybe(30, `schedule = "0 */${1 + below(12)} * * *"`),
    ];
    text +=
      below(3) === 0
        ? `\nluci.builder${block("()", args)}\n`
        : `\nteam.builder${block("()", [...args, `tests = ${block("[]", words(8))}`])}\n`;
    text += maybe(
      40,
      `\nluci.console_view_entry(builder = ${name}, category = "${word()}|${word()}", console_view = team.prefix)\n`,
    ).join("");
  }
  return format(text, { argumentOrder: ORDER });
}

/** A LUCI-like package with a sort rule, shared libraries, and files of builders that load them. */
export function writeGeneratedTree(directory: string, size: number): void {
  const below = randomSource(size);
  writeFile(path.join(directory, ".git", "HEAD"), "");
  writeFile(path.join(directory, "PACKAGE.star"), PACKAGE);
  writeFile(path.join(directory, "lib", "common.star"), '"""Shared values."""\n\nPOOL = "luci.generated.ci"\n');
  for (let index = 0, written = 0; written < size; index++) {
    const team = Math.floor(index / 20);
    if (index % 20 === 0) writeFile(path.join(directory, "lib", `team${team}.star`), library(team));
    const text = builderFile(index, team, 50 + below(700));
    writeFile(path.join(directory, "teams", `team${team}`, `builders${index}.star`), text);
    written += text.length;
  }
}

export function largestFileIn(project: string): string {
  const files = starFilesIn(project).map((name) => path.join(project, name));
  return files.reduce((a, b) => (fs.statSync(b).size > fs.statSync(a).size ? b : a));
}

/** A copy that may be edited, as a repository of its own. */
export function writeCopy(project: string, directory: string): void {
  fs.cpSync(project, directory, { recursive: true, filter: (file) => path.basename(file) !== ".git" });
  writeFile(path.join(directory, ".git", "HEAD"), "");
}
