import path from "node:path";
import { repeats } from "../base/repeats.js";
import { quoted } from "../base/wording.js";
import type { Finding } from "../findings/finding.js";
import { cleanPath, leavesDirectory } from "../lucicfg/labels.js";
import type { Item } from "./config-file.js";

export interface FormatRule {
  /** Directories relative to the root, with `/`. `.` is the root. */
  readonly paths: readonly string[];
  /** The `function_args_sort` list. Without one, keyword arguments keep their order. */
  readonly argumentOrder?: readonly string[] | undefined;
}

/** A rule as a file spells it. */
export interface WrittenRule {
  readonly at: Item;
  readonly paths: readonly Item[];
  readonly args: readonly Item[] | undefined;
}

/** The rule with the longest path that contains a file, which is given relative to the root. */
export function ruleFor(rules: readonly FormatRule[], file: string): FormatRule | undefined {
  if (rules.length === 0) return undefined;
  for (let directory = path.posix.dirname(cleanPath(file)); ; directory = path.posix.dirname(directory)) {
    const rule = rules.find(({ paths }) => paths.includes(directory));
    if (rule || directory === "." || directory === "/") return rule;
  }
}

/** @throws ConfigError */
export function validateRules(written: readonly WrittenRule[]): { rules: FormatRule[]; warnings: Finding[] } {
  const refuse = ({ file, span }: Item, message: string): never => {
    throw file.error(span, message);
  };
  const lineOf = ({ file, span }: Item): number => file.source.lineAt(span.start);
  for (const { at, paths, args = [] } of written) {
    if (paths.length === 0) refuse(at, 'This rule has no path. Give it one; "." is the root.');
    for (const each of paths) {
      if (each.value === "") refuse(each, 'A path cannot be empty. Write "." for the root.');
      if (each.value.includes("\\"))
        refuse(each, `The path ${quoted(each.value)} has a backslash. Use forward slashes on every system.`);
    }
    for (const each of args) if (each.value === "") refuse(each, "An argument name cannot be empty. Remove it.");
    for (const { item, first } of repeats(args, ({ value }) => value)) {
      refuse(
        item,
        `The argument ${quoted(item.value)} is already listed on line ${lineOf(first)}. Remove one of them.`,
      );
    }
  }
  const allPaths = written.flatMap(({ paths }) => paths);
  for (const { item, key, first } of repeats(allPaths, ({ value }) => cleanPath(value))) {
    refuse(
      item,
      `The path ${quoted(key)} is already listed on line ${lineOf(first)}. A directory can have only one rule.`,
    );
  }
  return {
    rules: written.map(({ paths, args }) => ({
      paths: paths.map(({ value }) => cleanPath(value)),
      argumentOrder: args?.map(({ value }) => value),
    })),
    warnings: allPaths.flatMap(spellingWarning),
  };
}

function spellingWarning({ value, file, span }: Item): Finding[] {
  const clean = cleanPath(value);
  if (leavesDirectory(clean))
    return [file.warning(span, `${quoted(value)} covers no file. A path must be relative, and inside the root.`)];
  return clean === value
    ? []
    : [file.warning(span, `Write ${quoted(value)} as ${quoted(clean)}; current lucicfg refuses this spelling.`)];
}
