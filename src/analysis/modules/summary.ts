import { literalString } from "../../syntax/literals.js";
import { scopesOf } from "../../syntax/scopes.js";
import { dottedName, isPositional, keywordArgument, unparenthesized } from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Source } from "../../syntax/text/source.js";
import type { Call, Expression, Module } from "../../syntax/tree.js";
import { readDocstring } from "../docstrings.js";
import { isExported } from "../name-resolver.js";

/** What other files need to know about a module. It holds no syntax tree. */
export interface ModuleSummary {
  /** The names that it assigns, defines or loads. */
  readonly globals: ReadonlySet<string>;
  /** The names that it assigns or defines. What it merely loads is not exported. */
  readonly exports: ReadonlySet<string>;
  /** The name of each `def` whose docstring has a `Deprecated:` heading. */
  readonly deprecated: readonly string[];
  /** The module strings of its loads. */
  readonly loads: readonly string[];
}

export function summarize(source: Source, module: Module): ModuleSummary {
  const bindings = [...scopesOf(module).file.bindings.values()];
  const defs = source.text.includes("Deprecated:") ? module.body.statements.filter((each) => each.kind === "Def") : [];
  return {
    globals: new Set(bindings.map(({ name }) => name)),
    exports: new Set(bindings.filter(isExported).map(({ name }) => name)),
    deprecated: defs
      .filter((def) => readDocstring(def, source)?.headings.has("Deprecated:"))
      .map(({ name }) => name.name),
    loads: loadsOf(module),
  };
}

export function loadsOf({ body }: Module): string[] {
  return body.statements.flatMap((statement) => (statement.kind === "Load" ? [stringValue(statement.module)] : []));
}

/** The calls of a dotted name that are statements at top level. */
export function topLevelCalls({ body }: Module, name: string): Call[] {
  return body.statements.flatMap((statement) => {
    const call = statement.kind === "ExpressionStatement" ? unparenthesized(statement.expression) : undefined;
    return call?.kind === "Call" && dottedName(call.callee) === name ? [call] : [];
  });
}

/** The argument for the first parameter of a function, given by position or by its name. */
export function firstArgument(call: Call, name: string): Expression | undefined {
  return keywordArgument(call, name)?.value ?? call.args.find(isPositional);
}

/** The value of a string literal, or of a global that is bound once to one. */
export function constantString(expression: Expression | undefined, module: Module): string | undefined {
  const sites = expression?.kind === "Name" ? scopesOf(module).file.bindings.get(expression.name)?.sites : undefined;
  const owner = sites?.length === 1 ? sites[0]?.owner : undefined;
  return literalString(owner?.kind === "Assignment" && owner.target.kind === "Name" ? owner.value : expression);
}
