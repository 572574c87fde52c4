import { memoize } from "../../base/memo.js";
import { AFTER_MISTAKE, type Doubt } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import type { Graph } from "./graph.js";
import { ANY_KIND } from "./kinds.js";
import { type DeclaredNode, type Edge, type GraphNode, isDeclared, type Key } from "./node.js";

export type Direction = "children" | "parents";

/** An edge of which one end is not known for sure. Any node of that end's kind may have it. */
interface LooseEdge {
  readonly direction: Direction;
  readonly ownKind: string;
  readonly otherKind: string;
  readonly doubt: Doubt;
}

function mayBeOfKind(kind: string, wanted: string | undefined): boolean {
  return wanted === undefined || kind === wanted || kind === ANY_KIND;
}

/**
 * The graph of an entry script that has ended. Queries give what was seen, and a `Doubt` says why there may be more.
 */
export class ClosedGraph {
  readonly thread: Thread;
  /**
   * Set if unknown code ran before the script ended, so that anything may be declared. Generators cannot change that.
   */
  readonly unknownCode: Doubt | undefined;
  private readonly looseEdges = new Map<string, LooseEdge>();

  constructor(private readonly graph: Graph) {
    this.thread = graph.thread;
    this.unknownCode = graph.thread.unknownCode;
    for (const { parent, child } of graph.edges) {
      this.noteLooseEnd("children", parent, child);
      this.noteLooseEnd("parents", child, parent);
    }
  }

  get nodes(): readonly DeclaredNode[] {
    return this.graph.nodes;
  }

  get edges(): readonly Edge[] {
    return this.graph.edges;
  }

  /** The nodes of some kinds, in the order of their declaration. */
  ofKind(...kinds: string[]): DeclaredNode[] {
    return kinds.flatMap((kind) => this.graph.ofKind(kind)).sort((a, b) => a.declaration.index - b.declaration.index);
  }

  /** For a node that was not seen to be declared: why it may be declared all the same, if it may. */
  readonly doubtOnAbsence = memoize(({ key }: GraphNode): Doubt | undefined => {
    const { unseenDeclarations, thread } = this.graph;
    const general = key.doubt ?? this.unknownCode;
    if (general) return general;
    thread.budget.spend(4 * unseenDeclarations.length);
    return unseenDeclarations.reduce<Doubt | undefined>((found, doubtOn) => found ?? doubtOn(key), undefined);
  });

  /** The node, or undefined if it is certainly not declared. @throws Doubt */
  nodeAt(node: GraphNode): DeclaredNode | undefined {
    if (isDeclared(node)) return node;
    const doubt = this.doubtOnAbsence(node);
    if (doubt) throw doubt;
    return undefined;
  }

  /** Why there may be edges between two kinds of node that are not seen, if there may. */
  doubtOnEdges(parentKind: string, childKind: string): Doubt | undefined {
    const loose = [...this.looseEdges.values()].find(({ direction, ownKind, otherKind }) =>
      direction === "children"
        ? mayBeOfKind(ownKind, parentKind) && mayBeOfKind(otherKind, childKind)
        : mayBeOfKind(ownKind, childKind) && mayBeOfKind(otherKind, parentKind),
    );
    return this.unknownCode ?? loose?.doubt;
  }

  /** The relatives that a node is seen to have, in the order of their edges. */
  relativesOf(node: GraphNode, direction: Direction, kind?: string): DeclaredNode[] {
    const found = new Set<DeclaredNode>();
    for (const other of this.neighboursOf(node, direction, kind))
      if (isDeclared(other) && (kind === undefined || other.kind === kind)) found.add(other);
    return [...found];
  }

  childrenOf(node: GraphNode, kind?: string): DeclaredNode[] {
    return this.relativesOf(node, "children", kind);
  }

  parentsOf(node: GraphNode, kind?: string): DeclaredNode[] {
    return this.relativesOf(node, "parents", kind);
  }

  /** Why a node may have other relatives than it is seen to have, if it may. */
  doubtOn(node: GraphNode, direction: Direction, kind?: string): Doubt | undefined {
    let doubt = this.unknownCode ?? (isDeclared(node) ? undefined : this.doubtOnAbsence(node));
    for (const other of this.neighboursOf(node, direction, kind)) doubt ??= this.doubtOnIdentity(other);
    for (const loose of this.looseEdges.values())
      if (loose.direction === direction && mayBeOfKind(loose.ownKind, node.kind) && mayBeOfKind(loose.otherKind, kind))
        doubt ??= loose.doubt;
    return doubt;
  }

  /** All relatives of a node, in the order of their edges. @throws Doubt if there may be others. */
  allRelativesOf(node: GraphNode, direction: Direction, kind?: string): DeclaredNode[] {
    const doubt = this.doubtOn(node, direction, kind);
    if (doubt) throw doubt;
    return this.relativesOf(node, direction, kind);
  }

  /** The nodes at the other end of its edges that are, or may be, of a kind. */
  private neighboursOf(node: GraphNode, direction: Direction, kind: string | undefined): GraphNode[] {
    const edges = direction === "children" ? node.outgoing : node.incoming;
    this.thread.budget.spend(4 + edges.length + this.looseEdges.size);
    const neighbours: GraphNode[] = [];
    for (const edge of edges) {
      const other = direction === "children" ? edge.child : edge.parent;
      if (mayBeOfKind(other.kind, kind)) neighbours.push(other.node);
    }
    return neighbours;
  }

  /** Why a node may stand for another one: its key is unknown, or it is undeclared and so was meant to name another. */
  private doubtOnIdentity(node: GraphNode): Doubt | undefined {
    if (!node.declaration) return this.doubtOnAbsence(node) ?? AFTER_MISTAKE;
    return node.declaration.isIdempotent ? node.key.doubt : undefined;
  }

  private noteLooseEnd(direction: Direction, own: Key, other: Key): void {
    const doubt = this.doubtOnIdentity(own.node);
    if (!doubt) return;
    const loose = { direction, ownKind: own.kind, otherKind: other.kind, doubt };
    this.looseEdges.set([direction, own.kind, other.kind].join("\0"), loose);
  }
}
