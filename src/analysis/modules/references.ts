import type { Resolution } from "../../lucicfg/sources.js";
import { calledName, unparenthesized } from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Load, StringLiteral } from "../../syntax/tree.js";
import type { FileFacts } from "../file-facts.js";
import { firstArgument } from "./summary.js";

/** A `load` or `exec` of another module. */
export interface Reference {
  readonly literal: StringLiteral;
  readonly text: string;
  /** Undefined for an `exec`. */
  readonly load: Load | undefined;
  readonly target: Resolution;
}

/** An `exec` in a function resolves against whichever module is running, so only those outside functions count. */
export function referencesOf(facts: FileFacts): Reference[] {
  const references: Reference[] = [];
  const add = (literal: StringLiteral, load?: Load): void => {
    const text = stringValue(literal);
    references.push({ literal, text, load, target: facts.place.project.resolve(facts.directory, text) });
  };
  if (facts.isPackageFile) return references;
  for (const statement of facts.module.body.statements) if (statement.kind === "Load") add(statement.module, statement);
  if (!facts.scopes.free.some(({ name }) => name.name === "exec")) return references;
  let functionEnd = 0;
  for (const node of facts.nodes) {
    if (node.start < functionEnd) continue;
    if (node.kind === "Def" || node.kind === "Lambda") functionEnd = node.end;
    const argument = node.kind === "Call" && calledName(node) === "exec" ? firstArgument(node, "module") : undefined;
    const literal = argument && unparenthesized(argument);
    if (literal?.kind === "String") add(literal);
  }
  return references;
}
