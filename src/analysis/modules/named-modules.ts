import type { Parsed } from "../../syntax/parse/parse.js";
import { dottedName } from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Node } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { firstArgument, loadsOf } from "./summary.js";

/** A string outside a `load` that ends in `.star`. */
export interface NamedPath {
  readonly reference: string;
  /** Whether it is rooted, or is passed to `exec` or to something with `exec` in its name. */
  readonly isForExec: boolean;
}

/** The modules that a file names besides those that it loads, whether or not the code around them runs. */
export function pathsNamedIn({ source, module }: Parsed): NamedPath[] {
  if ((source.text.match(/\.star["']/g)?.length ?? 0) <= loadsOf(module).length) return [];
  const executed = new Set<Node | undefined>();
  const named: NamedPath[] = [];
  walk(
    module.body.statements.filter(({ kind }) => kind !== "Load"),
    (node) => {
      if (node.kind === "Call" && /exec(?!utable)/.test(dottedName(node.callee) ?? ""))
        executed.add(firstArgument(node, "module"));
      const reference = node.kind === "String" ? stringValue(node) : "";
      if (reference.endsWith(".star"))
        named.push({ reference, isForExec: executed.has(node) || reference.startsWith("//") });
    },
  );
  return named;
}
