import { memoizeWeakly } from "../../base/memo.js";
import { AFTER_MISTAKE } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import type { Trace } from "../../starlark/trace.js";
import type { Entry, Str, Struct, Value } from "../../starlark/values/value.js";
import { propsOf } from "../graph/graph.js";
import type { LuciKeys } from "../graph/luci-keys.js";
import type { Edge, GraphNode, Key } from "../graph/node.js";
import { type Plain, valueOf } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import type { FunctionSchema } from "../schema/function.js";
import { invoke } from "../schema/invoke.js";
import type { Script } from "../script.js";

type Props = Readonly<Record<string, Plain>>;

/** The parameters of a rule that are kept in the `props` of its node. */
const storedParametersOf = memoizeWeakly(({ parameters }: FunctionSchema) =>
  Object.entries(parameters).flatMap(([name, { storedAs, type }]) => {
    const prop = storedAs ?? (type.refersTo ? false : name);
    return prop === false ? [] : [{ name, prop }];
  }),
);

function withProps(stored: Map<string, Value>, more: Props): Struct {
  for (const name in more) stored.set(name, valueOf(more[name]));
  return propsOf(stored);
}

/** What one call of a rule does to the graph. */
export class Declarer {
  readonly keys: LuciKeys;
  readonly thread: Thread;
  readonly trace: Trace;

  constructor(
    private readonly call: CheckedCall,
    readonly script: Script,
  ) {
    this.keys = script.keys;
    this.thread = script.thread;
    this.trace = script.thread.here;
  }

  /** Adds the rule's own node. Its `props` are the arguments that the schema says to store, plus `more`. */
  declare(key: Key, more: Props = {}, { isIdempotent = false } = {}): Key {
    const stored = new Map<string, Value>();
    for (const { name, prop } of storedParametersOf(this.call.schema)) stored.set(prop, this.call.get(name));
    const props = withProps(stored, more);
    this.script.graph.addNode(key, { props, trace: this.trace, isIdempotent, call: this.call });
    return this.noteName(key);
  }

  /** Adds a helper node, such as a `builder_ref`. */
  add(
    key: Key,
    { props, isIdempotent, owner }: { props?: Props; isIdempotent?: boolean; owner?: GraphNode } = {},
  ): Key {
    this.script.graph.addNode(key, {
      props: props && withProps(new Map(), props),
      trace: this.trace,
      isIdempotent,
      owner,
    });
    return this.noteName(key);
  }

  /** Adds an edge for an argument. */
  link(parent: Key, child: Key, parameter: string): void {
    this.addEdge(parent, child, parameter, "argument");
  }

  /** Adds an edge that follows from the others. */
  imply(parent: Key, child: Key): void {
    this.addEdge(parent, child, "", "implied");
  }

  /** Makes a node a child of the only node of a kind, such as the project. */
  putUnder(kind: string, child: Key): void {
    const root = this.keys.only(kind);
    if (kind.endsWith("_root")) this.add(root, { isIdempotent: true });
    this.imply(root, child);
  }

  /** Calls another rule, at the same place. */
  invoke(rule: FunctionSchema<Script>, keywords: readonly Entry<Str>[], unknownKeywords?: Value): Value {
    const unknown = unknownKeywords?.type === "unknown" ? unknownKeywords : undefined;
    return invoke(rule, { positional: [], keywords, unknownKeywords: unknown }, this.thread, this.script);
  }

  private addEdge(parent: Key, child: Key, title: string, madeBy: Edge["madeBy"]): void {
    this.script.graph.addEdge(parent, child, { title, trace: this.trace, madeBy });
  }

  /** Once an invalid name is fixed, references that seem to lead nowhere may turn out to be right. */
  private noteName(key: Key): Key {
    if (this.call.hasFindingOn("name"))
      this.script.graph.unseenDeclarations.push(({ kind }) => (kind === key.kind ? AFTER_MISTAKE : undefined));
    return key;
  }
}
