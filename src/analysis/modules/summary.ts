import { type Signature, signatureOf } from "../../starlark/signature.js";
import { literalString, literalValue, type NumberValue, type StringValue } from "../../syntax/literals.js";
import {
  calledName,
  dottedName,
  isPositional,
  keywordArgument,
  localName,
  unparenthesized,
} from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Source } from "../../syntax/text/source.js";
import type { Call, Expression, Module, Statement } from "../../syntax/tree.js";
import { ownStatements } from "../../syntax/walk.js";
import { readDocstring } from "../docstrings.js";

export interface FunctionValue {
  readonly kind: "function";
  readonly signature: Signature;
  /** The offset of its `def` or `lambda`. */
  readonly start: number;
}

/** What a global stands for, as far as its own file tells. */
export type Definition =
  | StringValue
  | NumberValue
  | FunctionValue
  | { readonly kind: "struct"; readonly fields: ReadonlyMap<string, Definition | undefined> }
  | { readonly kind: "alias"; readonly dottedName: string }
  | { readonly kind: "load"; readonly reference: string; readonly symbol: string };

/** The globals and loaded names of a file. The definition is undefined if it is computed, or not the only one. */
export type Globals = ReadonlyMap<string, Definition | undefined>;

/** What other files need to know about a module. It holds no syntax tree. */
export interface ModuleSummary {
  readonly globals: Globals;
  /** The names that it assigns or defines. What it merely loads is not exported. */
  readonly exports: ReadonlySet<string>;
  /** The name of each `def` whose docstring has a `Deprecated:` heading. */
  readonly deprecated: readonly string[];
  /** The module strings of its loads. */
  readonly loads: readonly string[];
}

export function summarize(source: Source, module: Module): ModuleSummary {
  const { statements } = module.body;
  const binders = ownStatements(module.body).filter((statement) => statement.kind !== "Load");
  const isDeprecated = (statement: Statement): boolean =>
    statement.kind === "Def" && !!readDocstring(statement, source)?.headings.has("Deprecated:");
  return {
    globals: globalsOf(module),
    exports: new Set(binders.flatMap(boundNames)),
    deprecated: source.text.includes("Deprecated:") ? statements.filter(isDeprecated).flatMap(boundNames) : [],
    loads: loadsOf(module),
  };
}

export function loadsOf({ body }: Module): string[] {
  return body.statements.flatMap((statement) => (statement.kind === "Load" ? [stringValue(statement.module)] : []));
}

export function globalsOf({ body }: Module): Globals {
  const globals = new Map<string, Definition | undefined>();
  const repeated = new Set<string>();
  for (const name of ownStatements(body).flatMap(boundNames)) {
    if (globals.has(name)) repeated.add(name);
    globals.set(name, undefined);
  }
  for (const statement of body.statements) {
    if (statement.kind === "Def") {
      globals.set(statement.name.name, {
        kind: "function",
        signature: signatureOf(statement.parameters),
        start: statement.start,
      });
    } else if (statement.kind === "Assignment" && statement.operator === "=" && statement.target.kind === "Name") {
      globals.set(statement.target.name, definitionOf(statement.value, globals));
    } else if (statement.kind === "Load") {
      const reference = stringValue(statement.module);
      for (const item of statement.items)
        globals.set(localName(item), { kind: "load", reference, symbol: stringValue(item.symbol) });
    }
  }
  for (const name of repeated) globals.set(name, undefined);
  return globals;
}

function definitionOf(expression: Expression, globals: Globals): Definition | undefined {
  const node = unparenthesized(expression);
  if (node.kind === "Lambda") return { kind: "function", signature: signatureOf(node.parameters), start: node.start };
  if (node.kind === "Call" && calledName(node) === "struct" && !globals.has("struct")) {
    const keywords = node.args.filter((argument) => argument.kind === "KeywordArgument");
    return {
      kind: "struct",
      fields: new Map(keywords.map(({ keyword, value }) => [keyword.name, definitionOf(value, globals)])),
    };
  }
  const name = dottedName(node);
  return name === undefined ? literalValue(node) : { kind: "alias", dottedName: name };
}

function boundNames(statement: Statement): string[] {
  if (statement.kind === "Def") return [statement.name.name];
  if (statement.kind === "Load") return statement.items.map(localName);
  return statement.kind === "Assignment" || statement.kind === "For" ? namesIn(statement.target) : [];
}

function namesIn(target: Expression): string[] {
  const node = unparenthesized(target);
  if (node.kind === "Tuple" || node.kind === "List") return node.elements.flatMap(namesIn);
  return node.kind === "Name" ? [node.name] : [];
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
export function constantString(expression: Expression | undefined, globals: Globals): string | undefined {
  const definition = expression?.kind === "Name" ? globals.get(expression.name) : undefined;
  return definition?.kind === "string" ? definition.value : literalString(expression);
}
