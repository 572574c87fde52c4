// The configuration that lives in Starlark: `PACKAGE.star`, and the check list of `main.star`.
import { topLevelCalls } from "../analysis/modules/summary.js";
import { catching } from "../base/catching.js";
import { evaluatePackage } from "../lucicfg/package/definition.js";
import { Program } from "../starlark/program.js";
import { textOf } from "../starlark/values/make.js";
import type { Str } from "../starlark/values/value.js";
import { TooLargeError } from "../syntax/limits.js";
import { literalString } from "../syntax/literals.js";
import { parse } from "../syntax/parse/parse.js";
import { scopesOf } from "../syntax/scopes.js";
import { dottedName, keywordArgument, unparenthesized } from "../syntax/shapes.js";
import { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import type { Expression, Module, Span } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { ConfigError, type ConfigFile, type Item, START } from "./config-file.js";
import type { WrittenRule } from "./format-rules.js";

export interface PackageOptions {
  readonly checks: readonly Item[];
  readonly rules: readonly WrittenRule[];
}

/** An item without its file, which is plain data. */
type Word = Omit<Item, "file">;

function wordAt(value: string, { start, end }: Span): Word {
  return { value, span: { start, end } };
}

function itemsIn(file: ConfigFile, words: readonly Word[]): Item[] {
  return words.map(({ value, span }) => file.item(value, span));
}

/** @throws ConfigError */
export function readPackageFile(file: ConfigFile): PackageOptions {
  const { checks, rules } = file.parsed(() => evaluateOptions(file));
  return {
    checks: itemsIn(file, checks),
    rules: rules.map(({ at, paths, args }) => ({
      at: file.item("", at),
      paths: itemsIn(file, paths),
      args: args && itemsIn(file, args),
    })),
  };
}

/** `PackageOptions` as plain data. */
interface PlainOptions {
  readonly checks: readonly Word[];
  readonly rules: readonly { at: Span; paths: readonly Word[]; args: readonly Word[] | undefined }[];
}

function evaluateOptions(file: ConfigFile): PlainOptions {
  const program = new Program({ file: file.path, source: file.source }, parseConfigFile(file));
  const { failure, lintChecks = [], formatRules } = evaluatePackage(program);
  if (failure) throw file.error(failure.place, failure.message);
  const words = (values: readonly Str[], fallback: Span): Word[] =>
    values.map(({ value, origin }) => wordAt(textOf(value), origin ?? fallback));
  return {
    checks: words(lintChecks, START),
    rules: formatRules.map(({ site, paths, argumentOrder }) => ({
      at: { start: site.start, end: site.end },
      paths: words(paths, site),
      args: argumentOrder && words(argumentOrder, site),
    })),
  };
}

function parseConfigFile(file: ConfigFile): Module {
  try {
    return parse(file.source);
  } catch (error) {
    if (error instanceof StarlarkSyntaxError) throw file.error(error.span, error.message);
    throw error instanceof TooLargeError ? file.error(START, error.message) : error;
  }
}

/** The list in a `lucicfg.config(lint_checks = ...)`, if it is written out. A computed one is left to lucicfg. */
export function readEntryScriptChecks(file: ConfigFile): readonly Item[] {
  if (!file.source.text.includes("lint_checks")) return [];
  const words = file.parsed(() => {
    const module = catching(ConfigError, () => parseConfigFile(file));
    if (module instanceof ConfigError) return undefined;
    const argument = topLevelCalls(module, "lucicfg.config")
      .flatMap((call) => keywordArgument(call, "lint_checks") ?? [])
      .at(-1);
    return (argument && writtenList(module, argument.value)) ?? [];
  });
  return itemsIn(file, words ?? []);
}

/** Stops the lookup where names are defined by each other. */
const MAX_PARTS = 100_000;

/**
 * Reads lists of string literals, names that are bound to such lists, and sums of them. Undefined for anything else.
 */
function writtenList(module: Module, expression: Expression): Word[] | undefined {
  const scopes = scopesOf(module);
  const receivers = new Set<string | undefined>();
  walk(module.body.statements, (node) => {
    const changed = node.kind === "Assignment" && node.target.kind === "Index" ? node.target : node;
    if (changed.kind === "Dot" || (changed !== node && changed.kind === "Index"))
      receivers.add(dottedName(changed.object));
  });
  const words: Word[] = [];
  const pending = [expression];
  for (let parts = 0, next = pending.pop(); next; next = pending.pop()) {
    const node = unparenthesized(next);
    // A list whose methods are used, such as `append`, may not stay as it is written.
    const [site, otherSite] =
      (node.kind === "Name" && !receivers.has(node.name) && scopes.bindingOf(node)?.sites) || [];
    if (++parts + words.length > MAX_PARTS) return undefined;
    if (node.kind === "Binary" && node.operator === "+") pending.push(node.right, node.left);
    else if (site?.owner.kind === "Assignment" && site.owner.target === site.at && !otherSite)
      pending.push(site.owner.value);
    else if (node.kind !== "List") return undefined;
    for (const element of node.kind === "List" ? node.elements : []) {
      const value = literalString(element);
      if (value === undefined) return undefined;
      words.push(wordAt(value, element));
    }
  }
  return words;
}
