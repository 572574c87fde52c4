// Where in the user's text a declaration, or a value of one, is written.

import { memoize } from "../base/memo.js";
import { tally } from "../base/multimap.js";
import type { FileSpan } from "../findings/finding.js";
import { placeOf, type Site, type Trace } from "../starlark/trace.js";
import { originOf, sourceOf } from "../starlark/values/make.js";
import { isScalar } from "../starlark/values/reach.js";
import type { Value } from "../starlark/values/value.js";
import { encloses, keywordArgument } from "../syntax/shapes.js";
import type { Span } from "../syntax/tree.js";
import type { DeclaredNode } from "./graph/node.js";

/** The literal that a value is or was made from, if it is the user's. */
export function ownLiteralOf(value: Value): Site | undefined {
  const site = sourceOf(value);
  return site?.module.isForeign ? undefined : site;
}

/** The user's calls that led to a place, from the innermost to the one at top level. */
export function ownCallsOf(trace: Trace): Site[] {
  const calls: Site[] = [];
  for (let step: Trace | undefined = trace; step && !calls.at(-1)?.isTopLevel; step = step.caller)
    if (!step.site.module.isForeign) calls.push(step.site);
  return calls;
}

/** The value of a keyword argument of a call, if it has that. */
function keywordAt(site: Site, name: string): Site | undefined {
  const value = site.call && keywordArgument(site.call, name)?.value;
  return value && { ...site, start: value.start, end: value.end, call: undefined };
}

/**
 * Gives the place of each node's name. A literal with the very name is that place. A computed name lies at the literal
 * or call that the fewest nodes of its kind go through, and so not in a helper that they all share.
 */
export function namePlaces(nodes: readonly DeclaredNode[]): (node: DeclaredNode) => Site {
  const candidatesOf = memoize(({ key, declaration }: DeclaredNode) =>
    [ownLiteralOf(key.id) ?? [], ownCallsOf(declaration.trace).reverse()].flat(),
  );
  const countsOf = memoize((kind: string) => tally(nodes.filter((node) => node.kind === kind).flatMap(candidatesOf)));
  return (node) => {
    const [first = placeOf(node.declaration.trace), ...others] = candidatesOf(node);
    if (first === originOf(node.key.id) && node.key.container?.kind !== "_UNIQUE") return first;
    const count = (site: Site): number => countsOf(node.kind).get(site) ?? 0;
    const isOfOther = node.key.container?.kind === "_UNIQUE" && !first.call;
    const best = others.reduce((a, b) => (count(b) < count(a) ? b : a), (isOfOther && others[0]) || first);
    return keywordAt(best, "name") ?? best;
  };
}

/** The literal, or else the outermost call that passes this keyword, or else the call at top level. */
export function argumentPlace(name: string, value: Value, trace: Trace): Site {
  const literal = originOf(value);
  const calls = ownCallsOf(trace).reverse();
  // A wrapper often fills a list or dict of its own with what it is given.
  const passed = calls.map((site) => keywordAt(site, name)).find(Boolean);
  const isOwn = literal && !literal.module.isForeign && (isScalar(value) || !passed?.isTopLevel);
  return isOwn ? literal : (passed ?? placeOf(trace));
}

/** Whether a value is a literal in the user's call that led to a place, and not in some table or helper. */
export function isWrittenInCall(value: Value, trace: Trace): boolean {
  const literal = originOf(value);
  const { module, call } = placeOf(trace);
  return literal?.module === module && encloses(call, literal);
}

/** A span in the file of a site, as plain data. */
export function spanAt({ module }: Site, { start, end }: Span): FileSpan {
  return { file: module.file, start, end };
}
