import { ifKnown } from "../../starlark/errors.js";
import { placeOf, type Site } from "../../starlark/trace.js";
import { textIn } from "../../starlark/values/make.js";
import { strOf } from "../../starlark/values/print.js";
import type { Value } from "../../starlark/values/value.js";
import { ownBuilders } from "../graph/jobs.js";
import type { Script } from "../script.js";
import { Stacktrace } from "../stacktrace.js";

/**
 * What a generator's complaint is about, if it passes no `trace`: the node whose trace is a part of the message, or
 * else the first builder that the message names. A generator in a library has no call at top level to blame, and its
 * own line is not the one to mend. If it stands in the builder's own file, the failing line is left to speak for
 * itself.
 */
export function subjectOfFailure(message: readonly Value[], { graph, closedGraph, thread }: Script): Site | undefined {
  if (!closedGraph || thread.uncertainty > 0) return undefined;
  const stack = message.find((part) => part instanceof Stacktrace);
  if (stack) return placeOf(stack.trace);
  const text = message
    .map((part) => ifKnown(() => strOf(part, thread.budget)) ?? "")
    .join(" ")
    .slice(0, 2000);
  const builders = ownBuilders(graph).filter(({ key }) => !key.doubt);
  thread.budget.spend(builders.length * (8 + text.length / 16));
  const mentions = builders.flatMap((builder) =>
    [builder.key.name, textIn(builder.key.id) ?? ""].map((name) => ({ builder, name, at: indexOfName(text, name) })),
  );
  const [first] = mentions.filter(({ at }) => at >= 0).sort((a, b) => a.at - b.at || b.name.length - a.name.length);
  const place = first && placeOf(first.builder.declaration.trace);
  return place?.module.file === thread.here.site.module.file ? undefined : place;
}

/** Where a name stands in a text, other than as a part of a longer word. */
function indexOfName(text: string, name: string): number {
  const isInWord = (at: number): boolean => /[\w-]/.test(text.charAt(at));
  let at = text.indexOf(name);
  while (at >= 0 && (isInWord(at - 1) || isInWord(at + name.length))) at = text.indexOf(name, at + 1);
  return at;
}
