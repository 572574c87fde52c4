// Decides where a failure is reported: at the place that its author would change.
import type { Failure } from "../starlark/errors.js";
import { placeOf, type Site } from "../starlark/trace.js";
import { originOf, sourceOf, textIn, textOf } from "../starlark/values/make.js";
import { contentsOf } from "../starlark/values/reach.js";
import type { Value } from "../starlark/values/value.js";
import { encloses, keywordArgument } from "../syntax/shapes.js";
import type { ClosedGraph } from "./graph/closed-graph.js";
import { ownBuilders } from "./graph/jobs.js";
import { GraphNode, Key } from "./graph/node.js";
import { Stacktrace } from "./stacktrace.js";

export interface Blame {
  readonly place: Site;
  /** `certain`: the program or the value itself shows it. `likely`: the code that fails could be wrong instead. */
  readonly confidence: "certain" | "likely" | "none";
}

/** @param graph Is there once the script has ended, and so in a generator. */
type Rule = (failure: Failure, graph: ClosedGraph | undefined) => Site | undefined;

/** The first rule that gives a place in the user's own files wins. */
const RULES: readonly (readonly [Blame["confidence"], Rule])[] = [
  // `fail("no owner", trace = node.trace)`: the declaration of that node.
  ["certain", ({ place }) => place],
  // In a generator, `fail("no owner", node.trace)`: likewise.
  ["certain", mentionedTrace],
  // In a generator, `fail("%s has no owner" % builder.name)`: the declaration of that builder.
  ["certain", mentionedBuilder],
  // `job(priority = 999)`, which a wrapper passes on to `luci.builder`: the literal `999`.
  ["certain", ({ culprit }) => originOf(culprit)],
  // `job(os = "Plan 9")`, where `job` calls `fail("unknown OS:", os)`: the literal `"Plan 9"`.
  ["likely", suspectedLiteral],
];

/** If no rule applies, it is the failing expression at top level, or else the call from there that led to it. */
export function blameFor(failure: Failure, graph: ClosedGraph | undefined): Blame {
  for (const [confidence, rule] of RULES) {
    const place = rule(failure, graph);
    if (place && !place.module.isForeign) return { place, confidence };
  }
  return { place: placeOf(failure.trace), confidence: "none" };
}

/** The value that is probably wrong, unless the code that refuses it is. */
export function suspectOf({ misused, mentioned }: Failure): Value | undefined {
  return misused ?? mentioned?.findLast(sourceOf);
}

function mentionedTrace({ mentioned }: Failure, graph: ClosedGraph | undefined): Site | undefined {
  const stack = graph && mentioned?.find((part) => part instanceof Stacktrace);
  return stack && placeOf(stack.trace);
}

/**
 * A generator in a library has no call at top level to blame, and its own line is not the one to change. If it is in
 * the builder's own file, the failing line speaks for itself.
 */
function mentionedBuilder({ mentioned, trace }: Failure, graph: ClosedGraph | undefined): Site | undefined {
  if (!graph || !mentioned) return undefined;
  const builders = ownBuilders(graph).filter(({ key }) => !key.doubt);
  for (const text of textsIn(mentioned)) {
    graph.thread.budget.spend(builders.length);
    // A value may be a longer path, such as `project/bucket/name`.
    const means = (name: string): boolean => text === name || (/^\S+$/.test(text) && endsInName(text, name));
    const builder = builders.find(({ name }) => means(name)) ?? builders.find(({ key }) => means(textIn(key.id) ?? ""));
    if (!builder) continue;
    const place = placeOf(builder.declaration.trace);
    return place.module.file === trace.site.module.file ? undefined : place;
  }
  return undefined;
}

function endsInName(text: string, name: string): boolean {
  return text.endsWith(name) && /[/:.]/.test(text.charAt(text.length - name.length - 1));
}

const MAX_MENTIONS = 200;

/** The strings and the names of nodes that went into a message, from left to right. */
function textsIn(message: readonly Value[]): string[] {
  const texts: string[] = [];
  const pending = message.toReversed();
  for (let count = 0; count < MAX_MENTIONS; count++) {
    const value = pending.pop();
    if (!value) break;
    if (value.type === "string") texts.push(textOf(value.value));
    if (value instanceof GraphNode || value instanceof Key) texts.push(textOf(keyOf(value).name));
    if (value.type === "function") continue;
    const inner = value.type === "string" ? (value.parts ?? []) : contentsOf(value);
    pending.push(...inner.slice(0, MAX_MENTIONS).reverse());
  }
  return texts;
}

function keyOf(value: GraphNode | Key): Key {
  return value instanceof Key ? value : value.key;
}

/**
 * The literal of a suspect, if it is an argument of the user's call that led to the failure. The `name` of a call is
 * left out: a message has it to say which declaration is meant. In a function that the host has called there is no such
 * call, and then any literal of another file will do.
 */
function suspectedLiteral(failure: Failure): Site | undefined {
  const { trace, misused } = failure;
  const suspect = suspectOf(failure);
  const { isTopLevel, module, call } = placeOf(trace);
  const literal = isTopLevel ? sourceOf(suspect) : originOf(suspect);
  if (!literal || trace.site.isTopLevel) return undefined;
  if (!isTopLevel) return literal.module === trace.site.module ? undefined : literal;
  if (literal.module !== module || !call || encloses(keywordArgument(call, "name"), literal)) return undefined;
  // A value of the wrong type that breaks a helper in another file is to blame even outside the call, as a default is.
  return encloses(call, literal) || (misused && module !== trace.site.module) ? literal : undefined;
}
