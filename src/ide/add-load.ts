// Loads a name from another file of the project.

import { docstringOf } from "../analysis/docstrings.js";
import { relativePath } from "../files/paths.js";
import type { Edit } from "../findings/finding.js";
import { compareModuleStrings } from "../format/load-order.js";
import { stringValue } from "../syntax/strings.js";
import type { Load } from "../syntax/tree.js";
import type { Document } from "./document.js";
import type { Workspace } from "./workspace.js";

/** By file, the public names that can be loaded from it. */
export type Loadable = ReadonlyMap<string, readonly string[]>;

export interface LoadOffer {
  readonly name: string;
  /** The module string, such as `//lib/ci.star`. */
  readonly reference: string;
  readonly edit: Edit;
}

/** The loads that would bring in the names that a test accepts. */
export function loadsFor(
  workspace: Workspace,
  document: Document,
  loadable: Loadable,
  isWanted: (name: string) => boolean,
): LoadOffer[] {
  const root = workspace.rootOf(document.file);
  const loads = document.module.body.statements.filter((each) => each.kind === "Load");
  const byTarget = new Map(loads.map((load) => [workspace.resolve(document, load.module), load]));
  return [...loadable].flatMap(([file, all]) => {
    const names = all.filter((name) => isWanted(name) && !document.scopes.file.bindings.has(name)).sort();
    if (root === undefined || names.length === 0 || file === document.file || workspace.rootOf(file) !== root)
      return [];
    const existing = byTarget.get(file);
    const reference = existing ? stringValue(existing.module) : `//${relativePath(root, file)}`;
    return names.map((name) => ({
      name,
      reference,
      edit: existing ? addSymbol(existing, name) : addLoad(document, loads, reference, name),
    }));
  });
}

function addSymbol({ items, module }: Load, name: string): Edit {
  const { end } = items.at(-1)?.symbol ?? module;
  return { start: end, end, text: `, ${JSON.stringify(name)}` };
}

/**
 * In its sorted place among the other loads, or else after the docstring, or else after the comments that open the
 * file.
 */
function addLoad({ source, module }: Document, loads: readonly Load[], reference: string, name: string): Edit {
  const line = `load(${JSON.stringify(reference)}, ${JSON.stringify(name)})`;
  const [first] = loads;
  const earlier = loads.findLast((load) => compareModuleStrings(stringValue(load.module), reference) < 0);
  if (first && !earlier && !first.comments) return { start: first.start, end: first.start, text: `${line}\n` };
  const above = earlier ?? first ?? docstringOf(module.body);
  if (above) {
    const end = source.lineEnd(above.endLine);
    return { start: end, end, text: `${loads.length > 0 ? "\n" : "\n\n"}${line}` };
  }
  const end = /^(?:#.*\n)*/.exec(source.text)?.[0].length ?? 0;
  return { start: end, end, text: `${end > 0 ? "\n" : ""}${line}\n${source.text[end] === "\n" ? "" : "\n"}` };
}
