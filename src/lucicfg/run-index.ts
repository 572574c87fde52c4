// What an editor wants to know of a run: the names that it declared, the strings that name them, and its globals.

import { shortened } from "../base/wording.js";
import { Budget, limitReachedBy } from "../starlark/budget.js";
import { ifKnown } from "../starlark/errors.js";
import type { Site, Trace } from "../starlark/trace.js";
import { textIn, textOf } from "../starlark/values/make.js";
import { reprOf } from "../starlark/values/print.js";
import type { Value } from "../starlark/values/value.js";
import type { Span } from "../syntax/tree.js";
import { declarationsOf } from "./declarations.js";
import { ONLY } from "./graph/kinds.js";
import type { ScriptRun } from "./run-script.js";

export interface FileSpan extends Span {
  readonly file: string;
}

export interface DeclaredName {
  /** With its bucket, for a builder or poller. */
  readonly name: string;
  /** Without that. */
  readonly shortName: string;
  readonly rule: string;
  readonly kind: string;
  /** Where its name is written. */
  readonly place: FileSpan;
  /** The call around that place, if it was made through one, or else that place. */
  readonly whole: FileSpan;
  /** The literals that refer to it. */
  readonly uses: readonly FileSpan[];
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

function printed(value: Value): string | undefined {
  let text: string | undefined;
  // A value that is too large to print is not worth showing.
  if (value.type !== "function") limitReachedBy(() => (text = ifKnown(() => reprOf(value, new Budget(20_000)))));
  return text && shortened(textOf(text), MAX_VALUE_LENGTH);
}

function callAround(place: Site, trace: Trace): Span {
  for (let step: Trace | undefined = trace; step; step = step.caller) {
    const { module, call } = step.site;
    if (call && module === place.module && call.start <= place.start && place.end <= call.end) return call;
  }
  return place;
}

export function indexOfRun({ script: { graph, modules } }: ScriptRun): RunIndex {
  const declared = declarationsOf(graph)
    .filter(({ node }) => node.key.name !== ONLY && !node.key.doubt)
    .map(({ node, rule, name, place, uses }) => ({
      name,
      shortName: textIn(node.key.id) ?? name,
      rule,
      kind: node.kind,
      place: spanAt(place, place),
      whole: spanAt(place, callAround(place, node.declaration.trace)),
      uses: [...new Set(uses.map(({ site }) => site))].filter(({ call }) => !call).map((site) => spanAt(site, site)),
    }));
  const globals = modules.globals.flatMap(([file, values]) =>
    [...values].flatMap(([name, value]) => {
      const text = printed(value);
      return text === undefined ? [] : [[file, name, text] as const];
    }),
  );
  return { declared, globals };
}
