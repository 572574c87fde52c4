// The configuration that lives in Starlark: `PACKAGE.star`, and the check list of `main.star`. It is read, never run.
import { literalString } from "../analysis/literals.js";
import { firstArgument, topLevelCalls } from "../analysis/modules/summary.js";
import { Scopes } from "../analysis/scopes.js";
import { parse } from "../syntax/parse.js";
import { dottedName, keywordArgument, unparenthesized } from "../syntax/shapes.js";
import { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import type { Call, Expression, Module } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { ConfigError, type ConfigFile, type Item } from "./config-file.js";
import type { WrittenRule } from "./format-rules.js";

export interface PackageOptions {
  readonly checks: readonly Item[];
  readonly rules: readonly WrittenRule[];
}

const LINT_CHECKS = "pkg.options.lint_checks";
const FMT_RULES = "pkg.options.fmt_rules";

/** @throws ConfigError */
export function readPackageFile(file: ConfigFile): PackageOptions {
  const module = parse(file.source);
  if (module instanceof StarlarkSyntaxError) throw file.error(module.span, module.message);
  const [checksCall, secondCall] = topLevelCalls(module, LINT_CHECKS);
  const ruleCalls = topLevelCalls(module, FMT_RULES);
  if (secondCall) throw file.error(secondCall, `\`${LINT_CHECKS}\` can be called only once. Merge the two lists.`);
  walk(module.body.statements, (node) => {
    if (
      node.kind !== "Call" ||
      node === checksCall ||
      ![LINT_CHECKS, FMT_RULES].includes(dottedName(node.callee) ?? "")
    )
      return;
    if (!ruleCalls.includes(node))
      throw file.error(node, "lucifmt reads this file without running it. Make this call a statement at top level.");
  });

  const list = listReader(file, module);
  const checks = checksCall && firstArgument(checksCall, "checks");
  if (checksCall && (!checks || checksCall.args.length > 1))
    throw file.error(checksCall, `\`${LINT_CHECKS}\` takes one list.`);
  return { checks: checks ? list(checks) : [], rules: ruleCalls.map((call) => readRule(file, call, list)) };
}

function readRule(file: ConfigFile, call: Call, list: (expression: Expression) => Item[]): WrittenRule {
  const stray = call.args.find(
    (each) => each.kind !== "KeywordArgument" || !["paths", "function_args_sort"].includes(each.keyword.name),
  );
  if (stray) throw file.error(stray, `\`${FMT_RULES}\` takes only the keywords \`paths\` and \`function_args_sort\`.`);
  const paths = keywordArgument(call, "paths")?.value;
  const sort = keywordArgument(call, "function_args_sort")?.value;
  const args = sort && dottedName(unparenthesized(sort)) !== "None" ? list(sort) : undefined;
  return { at: file.item("", call.callee), paths: paths ? list(paths) : [], args };
}

/** The list in a `lucicfg.config(lint_checks = ...)`, if it is written out. A computed one is left to lucicfg. */
export function readEntryScriptChecks(file: ConfigFile): readonly Item[] {
  const module = file.source.text.includes("lint_checks") ? parse(file.source) : undefined;
  if (!module || module instanceof StarlarkSyntaxError) return [];
  const argument = topLevelCalls(module, "lucicfg.config")
    .flatMap((call) => keywordArgument(call, "lint_checks") ?? [])
    .at(-1);
  try {
    return argument ? listReader(file, module)(argument.value) : [];
  } catch (error) {
    if (error instanceof ConfigError) return [];
    throw error;
  }
}

/** Ends names that are defined by each other. */
const MAX_PARTS = 100_000;

/** Reads lists of string literals, names that are bound to such lists, and sums of them. */
function listReader(file: ConfigFile, module: Module): (expression: Expression) => Item[] {
  const scopes = new Scopes(module);
  const receivers = new Set<string | undefined>();
  walk(module.body.statements, (node) => {
    const changed = node.kind === "Assignment" && node.target.kind === "Index" ? node.target : node;
    if (changed.kind === "Dot" || (changed !== node && changed.kind === "Index"))
      receivers.add(dottedName(changed.object));
  });
  const computed = (node: Expression): ConfigError =>
    file.error(
      node,
      "lucifmt reads this file without running it. Write a list of strings here, a name bound to one, or a sum of those.",
    );
  return (expression) => {
    const items: Item[] = [];
    const pending = [expression];
    for (let parts = 0, next = pending.pop(); next; next = pending.pop()) {
      const node = unparenthesized(next);
      // A list whose methods are used, such as `append`, may not stay as it is written.
      const [site, otherSite] =
        (node.kind === "Name" && !receivers.has(node.name) && scopes.bindingOf(node)?.sites) || [];
      if (++parts + items.length > MAX_PARTS) throw computed(expression);
      if (node.kind === "Binary" && node.operator === "+") pending.push(node.right, node.left);
      else if (site?.owner.kind === "Assignment" && site.owner.target === site.at && !otherSite)
        pending.push(site.owner.value);
      else if (node.kind !== "List") throw computed(node);
      for (const element of node.kind === "List" ? node.elements : []) {
        const value = literalString(element);
        if (value === undefined) throw computed(element);
        items.push(file.item(value, element));
      }
    }
    return items;
  };
}
