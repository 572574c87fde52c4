// `@stdlib//internal/graph.star`: the functions that build the graph.

import { catching } from "../../base/catching.js";
import { repeats } from "../../base/repeats.js";
import { count } from "../../base/wording.js";
import type { Definitions } from "../../starlark/builtins/define.js";
import { AFTER_MISTAKE, ProgramError } from "../../starlark/errors.js";
import type { Trace } from "../../starlark/trace.js";
import { settled } from "../../starlark/values/collections.js";
import { asString, wrongType } from "../../starlark/values/describe.js";
import { itemAt } from "../../starlark/values/indexing.js";
import { bool, str, textOf } from "../../starlark/values/make.js";
import type { Str, Struct, Unknown, Value } from "../../starlark/values/value.js";
import { propsOf } from "../graph/graph.js";
import { Keyset } from "../graph/keyset.js";
import { ANY_KIND } from "../graph/kinds.js";
import { Key } from "../graph/node.js";
import { isSet } from "../parts.js";
import type { Script } from "../script.js";
import { traceIn } from "../stacktrace.js";
import { QUERIES } from "./graph-queries.js";
import { internalFunctions, InternalModule } from "./module.js";

/** An unknown value stands for a key of which nothing is known. @throws ProgramError */
export function asKey(value: Value, subject: string, { graph }: Script): Key {
  if (value instanceof Key) return value;
  if (value.type === "unknown") return graph.unknownKey(value.doubt.data);
  throw wrongType(value, subject, "a key of the graph");
}

/** @param parts Kinds and ids in turn. @throws ProgramError */
export function keyOfParts(parts: readonly Value[], { graph }: Script): Key {
  if (parts.length === 0 || parts.length % 2 !== 0)
    throw new ProgramError(`A key is made of pairs of a kind and an id, not of ${count(parts.length, "value")}.`);
  const checked = parts.map((part): Str | Unknown => {
    if (part.type === "unknown") return part.doubt.data;
    if (part.type !== "string") throw wrongType(part, "Each part of a key", "a string");
    if (part.value.includes("\0"))
      throw new ProgramError("A part of a key cannot hold a zero byte.", { culprit: part });
    return part;
  });
  const keyUpTo = (container: Key | undefined, at: number): Key => {
    const kind = itemAt(checked, at);
    if (kind.type === "unknown") return graph.unknownKey(kind);
    if (at > 0 && kind.value.startsWith("@"))
      throw new ProgramError("Only the first kind of a key can start with `@`.", { culprit: kind });
    return graph.key(container, kind.value, itemAt(checked, at + 1));
  };
  let key = keyUpTo(undefined, 0);
  for (let at = 2; at < parts.length; at += 2) key = keyUpTo(key, at);
  return key;
}

/** Changes the graph. A mistake in doing so is reported, and leaves all else known. @throws ProgramError, Doubt */
export function changeGraph<Result>(script: Script, trace: Trace, change: () => Result): Result | Unknown {
  script.modules.requireExecuting("The graph cannot be changed");
  script.thread.requireCertain();
  const result = catching(ProgramError, change);
  if (!(result instanceof ProgramError)) return result;
  script.thread.report(result.message, trace, result.details);
  return AFTER_MISTAKE.data;
}

function propsIn(written: Value): Struct | Unknown {
  const table = settled(written);
  if (table.type === "unknown") return table;
  if (isSet(table) === false) return propsOf([]);
  if (table.type !== "dict") throw wrongType(table, "`props`", "a dict");
  return (
    table.unseen ??
    propsOf(Array.from(table.known.values(), ({ key, value }) => [asString(key, "Each key of `props`"), value]))
  );
}

const BUILDING: Definitions<InternalModule> = {
  key: {
    takes: "*args",
    about: "Makes a key from pairs of a kind and an id.",
    run: ({ self, rest }) => keyOfParts(rest, self.script),
  },
  keyset: {
    takes: "*args",
    about: "Makes the result of a rule from keys of different kinds.",
    run({ self, rest, budget }) {
      budget.spend(4 * rest.length);
      const keys = rest.map((each) => asKey(each, "Each argument of `keyset`", self.script));
      const [repeat] = repeats(keys, ({ kind }) => (kind === ANY_KIND ? undefined : kind));
      if (repeat) throw new ProgramError(`A keyset cannot have two keys of the kind \`${textOf(repeat.key)}\`.`);
      if (keys.length === 0) throw new ProgramError("A keyset needs at least one key.");
      return new Keyset(keys);
    },
  },
  is_keyset: {
    takes: "keyset",
    about: "Tells whether a value is the result of a rule.",
    run: (_, value) => (value.type === "unknown" ? value.doubt.data : bool(value instanceof Keyset)),
  },
  add_node: {
    takes: "key, props?, idempotent?, trace?",
    about: "Declares a node. An idempotent one may be declared again with equal `props`.",
    effect: "acts",
    run({ self: { script }, thread }, written, fields, idempotent, stack) {
      const key = asKey(written, "`key`", script);
      const trace = traceIn(stack) ?? thread.here;
      const options = { props: propsIn(fields), trace, isIdempotent: isSet(idempotent) !== false };
      changeGraph(script, trace, () => script.graph.addNode(key, options));
    },
  },
  add_edge: {
    takes: "parent, child, title?, trace?",
    about: "Adds an edge between two keys. Their nodes may be declared later.",
    effect: "acts",
    run({ self: { script }, thread }, from, to, title, stack) {
      const parent = asKey(from, "`parent`", script);
      const child = asKey(to, "`child`", script);
      const trace = traceIn(stack) ?? thread.here;
      const details = { title: isSet(title) ? asString(title, "`title`") : "", trace, madeBy: "project" } as const;
      changeGraph(script, trace, () => script.graph.addEdge(parent, child, details));
    },
  },
};

const GRAPH_FUNCTIONS = internalFunctions({ ...BUILDING, ...QUERIES });

const GRAPH_CONSTANTS = new Map(
  Object.entries({
    KEY_ORDER: str("key"),
    REVERSE_KEY_ORDER: str("~key"),
    DEFINITION_ORDER: str("def"),
    REVERSE_DEFINITION_ORDER: str("~def"),
    BREADTH_FIRST: str("breadth"),
    DEPTH_FIRST: str("depth"),
  }),
);

export function graphModule(script: Script): Value {
  return new InternalModule("graph", script, GRAPH_FUNCTIONS, GRAPH_CONSTANTS);
}
