// The nodes of lucicfg's graph, and the keys that name them. Both are values of Starlark.
import { memoize } from "../../base/memo.js";
import { compareStrings } from "../../base/order.js";
import { quoted } from "../../base/wording.js";
import type { Budget } from "../../starlark/budget.js";
import { type Doubt, notModelled } from "../../starlark/errors.js";
import type { Trace } from "../../starlark/trace.js";
import { settled } from "../../starlark/values/collections.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { NONE, str, textOf } from "../../starlark/values/make.js";
import type { HashKey, Str, Struct, Unknown, Value } from "../../starlark/values/value.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { Stacktrace } from "../stacktrace.js";
import { ANY_KIND, nounOf, ONLY } from "./kinds.js";

/** The nodes whose keys have the same container. */
export class NodeTable {
  /** By id. */
  readonly ofKind = memoize<string, Map<string, GraphNode>>(() => new Map());
}

/**
 * One use of a key. Equal keys share their node, while each remembers the strings that it was made from, so that a
 * finding can go there. A key with an unknown part has a node of its own.
 */
export class Key implements HostValue {
  readonly type = "host";
  readonly typeName = "graph.key";
  readonly description = "a key of the graph";
  /** Why some part of it is unknown, if one is. */
  readonly doubt: Doubt | undefined;
  readonly node: GraphNode;

  /**
   * @param roots The nodes whose keys have no container.
   * @param written The string that names it as a whole, such as `"ci/linux"`.
   */
  constructor(
    roots: NodeTable,
    readonly container: Key | undefined,
    readonly kind: string,
    readonly id: Str | Unknown,
    readonly written: Value = id,
  ) {
    this.doubt = container?.doubt ?? (id.type === "unknown" ? id.doubt : undefined);
    const siblings = container ? (container.node.contained ??= new NodeTable()) : roots;
    const known = id.type === "string" && !this.doubt ? siblings.ofKind(kind) : undefined;
    const existing = id.type === "string" ? known?.get(id.value) : undefined;
    this.node = existing ?? new GraphNode(this);
    if (!existing && id.type === "string") known?.set(id.value, this.node);
  }

  /** The keys from the outermost container down to this one. */
  get path(): Key[] {
    return this.container ? [...this.container.path, this] : [this];
  }

  /** Its ids as lucicfg joins them, such as `project:ci/linux`, as bytes. `?` stands for one that is unknown. */
  get name(): string {
    const parts = this.path.filter(({ kind }) => !kind.startsWith("_"));
    const ids = parts.map(({ id }) => (id.type === "string" ? id.value : "?"));
    const namespace = parts[0]?.kind.startsWith("@") ? ids.shift() : undefined;
    return (namespace ? `${namespace}:` : "") + ids.join("/");
  }

  /** Whether this key, with its unknown parts filled in, could be another one. */
  mayBe(other: Key | undefined): boolean {
    if (!other || this.kind === ANY_KIND || other.kind === ANY_KIND) return !!other;
    const mayHaveId = this.id.type === "unknown" || other.id.type === "unknown" || this.id.value === other.id.value;
    return this.kind === other.kind && mayHaveId && (this.container?.mayBe(other.container) ?? !other.container);
  }

  repr(inner: (value: Value) => string): string {
    return `[${this.path.map(({ kind, id }) => `${kind}(${inner(id)})`).join(", ")}]`;
  }

  equals(other: HostValue): boolean {
    if (!(other instanceof Key) || other.node === this.node) return other instanceof Key;
    const doubt = this.doubt ?? other.doubt;
    if (doubt && this.mayBe(other)) throw doubt;
    return false;
  }

  hashKey(): HashKey {
    if (this.doubt) throw this.doubt;
    return this.node.firstKey;
  }

  memberNames(): string[] {
    return ["container", "id", "kind", "root"];
  }

  member(name: string): Value | undefined {
    if (this.kind === ANY_KIND && this.doubt) throw this.doubt;
    if (name === "container") return this.container ?? NONE;
    return name === "id" ? this.id : name === "kind" ? str(this.kind) : name === "root" ? this.path[0] : undefined;
  }
}

export interface Edge {
  readonly parent: Key;
  readonly child: Key;
  /** For an edge of luci's rules, the parameter that gave it, if one did. */
  readonly title: string;
  readonly trace: Trace;
  /** Its place among all edges. */
  readonly index: number;
  /**
   * `project`: the program added it itself. `argument`: a rule added it for one of its arguments. `implied`: a rule
   * added it for its own bookkeeping, so that if it dangles, the cause is reported elsewhere.
   */
  readonly madeBy: "project" | "argument" | "implied";
}

export interface Declaration {
  readonly key: Key;
  readonly props: Struct | Unknown;
  readonly trace: Trace;
  /** Its place among all declarations. */
  readonly index: number;
  readonly isIdempotent: boolean;
  /** The rule of luci whose call has added it, such as `luci.recipe`. */
  readonly rule: string | undefined;
  /** That call, with its arguments after defaults. */
  readonly call: CheckedCall | undefined;
  /** The node that this one only helps to find, such as the builder of a `builder_ref`. */
  readonly owner: GraphNode | undefined;
}

/** What a key names. Edges may lead to it before it is declared, and it may never be. */
export class GraphNode implements HostValue {
  readonly type = "host";
  readonly typeName = "graph.node";
  readonly description = "a node of the graph";
  declaration: Declaration | undefined = undefined;
  readonly outgoing: Edge[] = [];
  readonly incoming: Edge[] = [];
  /** The nodes whose keys have this one's as their container. */
  contained: NodeTable | undefined = undefined;
  /** Unknown code has got hold of the result of its rule, and may have linked it. */
  hasEscaped = false;
  private order: string | undefined = undefined;

  constructor(readonly firstKey: Key) {}

  get key(): Key {
    return this.declaration?.key ?? this.firstKey;
  }

  get kind(): string {
    return this.firstKey.kind;
  }

  /** Its name as text, such as `ci/linux`. */
  get name(): string {
    return textOf(this.key.name);
  }

  /** How a message names it, such as `the builder "ci/linux"`. */
  get title(): string {
    const { owner, rule = this.kind } = this.declaration ?? {};
    if (owner) return owner.title;
    const hasName = this.key.name !== ONLY && this.key.container?.kind !== "_UNIQUE";
    return hasName || !rule.startsWith("luci.") ? `the ${textOf(nounOf(rule))} ${quoted(this.name)}` : `\`${rule}\``;
  }

  /** A text by which nodes sort in the order of their keys. */
  get sortKey(): string {
    if (this.key.doubt) throw this.key.doubt;
    return (this.order ??= this.key.path
      .map(({ kind, id }) => `${kind}\0${id.type === "string" ? id.value : ""}`)
      .join("\0"));
  }

  /** A field of its `props`. A node that a project has added in place of one of luci's need not have it. */
  prop(name: string): Value {
    const props = this.declaration?.props;
    const value = props?.type === "unknown" ? props : props?.fields.get(name);
    return value ? settled(value) : notModelled(`a \`${this.kind}\` without \`${name}\``).data;
  }

  repr(inner: (value: Value) => string): string {
    if (this.key.doubt) throw this.key.doubt;
    return `${this.kind}(${inner(str(this.key.name))})`;
  }

  hashKey(): HashKey {
    return this;
  }

  memberNames(): string[] {
    return ["key", "props", "trace"];
  }

  member(name: string): Value | undefined {
    const { declaration } = this;
    if (name === "trace") return declaration && new Stacktrace(declaration.trace);
    return name === "key" ? this.key : name === "props" ? declaration?.props : undefined;
  }
}

/** A node that has been declared. */
export type DeclaredNode = GraphNode & { readonly declaration: Declaration };

export function isDeclared(node: GraphNode): node is DeclaredNode {
  return node.declaration !== undefined;
}

/** Sorts in place. @throws Doubt */
export function sortedByKey(nodes: DeclaredNode[], budget: Budget): DeclaredNode[] {
  budget.spend(nodes.length * Math.log2(1 + nodes.length));
  return nodes.sort((a, b) => compareStrings(a.sortKey, b.sortKey));
}
