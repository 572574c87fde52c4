import { addTo } from "../../base/multimap.js";
import { capitalized } from "../../base/wording.js";
import { type Doubt, ifKnown, ProgramError } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { placeOf, type Trace } from "../../starlark/trace.js";
import { areEqual } from "../../starlark/values/compare.js";
import { struct, textOf } from "../../starlark/values/make.js";
import { freeze } from "../../starlark/values/reach.js";
import { sizeOf } from "../../starlark/values/size.js";
import type { Str, Struct, Unknown, Value } from "../../starlark/values/value.js";
import { isWrittenInCall } from "../places.js";
import { ANY_KIND, ONLY } from "./kinds.js";
import { type Declaration, type DeclaredNode, type Edge, type GraphNode, isDeclared, Key, NodeTable } from "./node.js";

const STEPS_PER_KEY = 8;
const STEPS_PER_NODE = 30;
const STEPS_PER_EDGE = 15;

export interface NodeOptions extends Partial<Pick<Declaration, "props" | "isIdempotent" | "call" | "owner">> {
  readonly trace: Trace;
}

export function propsOf(fields: Iterable<readonly [string, Value]>): Struct {
  return struct(fields, '"props"');
}

const NO_PROPS = propsOf([]);

/** The graph that luci's rules and a project's own build while an entry script runs. */
export class Graph {
  /** In the order of their declaration. */
  readonly nodes: DeclaredNode[] = [];
  readonly edges: Edge[] = [];
  /** One test for each declaration that could not be followed. It gives a doubt if that may have declared the key. */
  readonly unseenDeclarations: ((key: Key) => Doubt | undefined)[] = [];
  private readonly roots = new NodeTable();
  private readonly byKind = new Map<string, DeclaredNode[]>();

  constructor(readonly thread: Thread) {}

  key(container: Key | undefined, kind: string, id: Str | Unknown, written?: Value): Key {
    this.thread.budget.spend(STEPS_PER_KEY + (kind.length + (id.type === "string" ? id.value.length : 0)) / 8);
    return new Key(this.roots, container, kind, id, written);
  }

  /** A key of which nothing is known but, perhaps, its kind. */
  unknownKey(unknown: Unknown, kind = ANY_KIND): Key {
    return this.key(undefined, kind, unknown);
  }

  /** The nodes of a kind, in the order of their declaration. */
  ofKind(kind: string): readonly DeclaredNode[] {
    return this.byKind.get(kind) ?? [];
  }

  /** Declares a node, and freezes the values of its `props`. @throws ProgramError if it is declared already. */
  addNode(key: Key, { props = NO_PROPS, trace, isIdempotent = false, call, owner }: NodeOptions): void {
    const { node } = key;
    const declaration = {
      key,
      props,
      trace,
      index: this.nodes.length,
      isIdempotent,
      rule: call?.schema.name,
      call,
      owner,
    };
    this.thread.budget.spend(STEPS_PER_NODE + sizeOf(props));
    if (node.declaration) return this.checkRepeat(node, node.declaration, declaration);
    node.declaration = declaration;
    if (props !== NO_PROPS) freeze([props], this.thread.budget);
    if (key.doubt) {
      this.thread.noteGap(key.doubt, trace);
      this.unseenDeclarations.push((other) => (key.mayBe(other) ? key.doubt : undefined));
    }
    if (!isDeclared(node)) return;
    this.nodes.push(node);
    addTo(this.byKind, key.kind, node);
  }

  addEdge(parent: Key, child: Key, details: Pick<Edge, "title" | "trace" | "madeBy">): void {
    this.thread.budget.spend(STEPS_PER_EDGE);
    const edge = {
      parent,
      child,
      title: details.title,
      trace: details.trace,
      madeBy: details.madeBy,
      index: this.edges.length,
    };
    this.edges.push(edge);
    parent.node.outgoing.push(edge);
    child.node.incoming.push(edge);
    const doubt = parent.doubt ?? child.doubt;
    if (doubt) this.thread.noteGap(doubt, details.trace);
  }

  /** A repeat is allowed if both are idempotent and have equal `props`. Unknown values count as equal. */
  private checkRepeat(node: GraphNode, first: Declaration, repeat: Declaration): void {
    const mayRepeat = first.isIdempotent && repeat.isIdempotent;
    const difference = mayRepeat ? this.differenceOf(first.props, repeat.props) : undefined;
    if (mayRepeat && difference === undefined) return;
    const subject = repeat.owner?.title ?? (repeat.rule === first.rule ? node.title : `the name of ${node.title}`);
    const as = repeat.owner && subject !== node.title ? `, as ${node.title}` : "";
    const remedy =
      difference !== undefined && repeat.rule === first.rule
        ? `, with another \`${textOf(difference)}\`. Make the two agree, or rename one`
        : node.key.name === ONLY
          ? ". Merge the two calls"
          : ". Remove or rename one of them";
    const isProjectsOwn = repeat.rule === undefined && repeat.owner === undefined;
    throw new ProgramError(`${capitalized(subject)} is already declared${as}${remedy}.`, {
      category: "duplicate-declaration",
      culprit: isProjectsOwn && isWrittenInCall(repeat.key.id, repeat.trace) ? repeat.key.id : undefined,
      related: [{ site: placeOf(first.trace), message: "It is first declared here." }],
    });
  }

  /** The first field in which two `props` certainly differ. */
  private differenceOf(a: Struct | Unknown, b: Struct | Unknown): string | undefined {
    if (a.type === "unknown" || b.type === "unknown") return undefined;
    return [...a.fields.keys(), ...b.fields.keys()].find((name) => {
      const first = a.fields.get(name);
      const second = b.fields.get(name);
      return !first || !second || ifKnown(() => areEqual(first, second, this.thread.budget)) === false;
    });
  }
}
