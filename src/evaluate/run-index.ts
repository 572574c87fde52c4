// What an editor wants to know of a run: the names that it declared, the strings that name them, and its globals.
import { shortened } from "../base/wording.js";
import type { Span } from "../syntax/tree.js";
import { withinBudget } from "./budget.js";
import { ifDecidable } from "./errors.js";
import { placeOf } from "./interpreter/thread.js";
import type { Declaration } from "./luci/declarations.js";
import { LUCI_RULES } from "./luci/rules.js";
import type { ScriptRun } from "./script.js";
import { textOf } from "./values/make.js";
import { reprOf } from "./values/print.js";
import type { Site, Value } from "./values/value.js";

export interface FileSpan extends Span {
  readonly file: string;
}

export interface DeclaredName {
  /** With its bucket, for a builder or poller. */
  readonly name: string;
  readonly rule: string;
  /** The top-level call that made it. */
  readonly call: FileSpan;
  /** The callee of that call. */
  readonly callee: FileSpan;
  /** The literal that is its name, if there is one. */
  readonly literal: FileSpan | undefined;
  /** The literals that refer to it. */
  readonly uses: FileSpan[];
}

/** It is plain data. */
export interface RunIndex {
  readonly declared: readonly DeclaredName[];
  /** The file, name and printed value of each global that holds known data. */
  readonly globals: readonly (readonly [string, string, string])[];
}

const MAX_VALUE_LENGTH = 1000;

function spanAt({ module }: Site, { start, end }: Span): FileSpan {
  return { file: module.file, start, end };
}

function literalOf(value: Value): FileSpan | undefined {
  return value.type === "string" && value.origin ? spanAt(value.origin, value.origin) : undefined;
}

function printed(value: Value): string | undefined {
  let text: string | undefined;
  // A value that is too large to print is not worth showing.
  if (value.type !== "function") withinBudget(20_000, () => (text = ifDecidable(() => reprOf(value))));
  return text && shortened(textOf(text), MAX_VALUE_LENGTH);
}

export function indexOfRun({ modules, graph }: ScriptRun): RunIndex {
  const declared = new Map<Declaration, DeclaredName>();
  for (const declaration of modules.model.declarations.all) {
    const { name, rule, call } = declaration;
    const { namespace, namedBy = "name" } = LUCI_RULES[rule] ?? {};
    if (name === undefined || namespace === "singleton" || declaration.first) continue;
    const site = placeOf(call.trace);
    const places = { call: spanAt(site, site.call ?? site), callee: spanAt(site, site) };
    declared.set(declaration, { name, rule, ...places, literal: literalOf(call.get(namedBy)), uses: [] });
  }
  const seen = new Set<string>();
  for (const { target, value } of graph?.references.all ?? []) {
    const use = literalOf(value);
    const key = `${target?.order} ${use?.start} ${use?.file}`;
    if (target && use && !seen.has(key)) declared.get(target)?.uses.push(use);
    seen.add(key);
  }
  const globals = modules.globals.flatMap(([file, values]) =>
    [...values].flatMap(([name, value]) => {
      const text = printed(value);
      return text === undefined ? [] : [[file, name, text] as const];
    }),
  );
  return { declared: [...declared.values()], globals };
}
