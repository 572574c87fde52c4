import type { LoadChain } from "./project.js";

interface Vertex {
  readonly file: string;
  /** The order in which the search reached it. */
  readonly index: number;
  /** The lowest index that it is known to lead back to. */
  low: number;
  readonly targets: Vertex[];
  /** Files that all lead to each other share this. */
  component?: Vertex;
  /** Scratch space of `shortestChain`. */
  reachedIn?: number;
  reachedFrom?: Vertex | undefined;
}

const SHOWN_FILES = 8;

/** The loads between files. It is explored on demand, each file once and without recursion. */
export class LoadGraph {
  private readonly vertices = new Map<string, Vertex>();
  private searches = 0;

  constructor(private readonly targetsOf: (file: string) => readonly string[]) {}

  /** The shortest chain from `target` back to `file`, which loads it. */
  cycle(file: string, target: string): LoadChain | undefined {
    const start = this.explore(target);
    const goal = this.vertices.get(file);
    if (!goal || (goal.component !== start.component && goal.targets.includes(start))) return undefined;
    return this.shortestChain(start, goal);
  }

  private shortestChain(start: Vertex, goal: Vertex): LoadChain | undefined {
    const search = ++this.searches;
    const queue: Vertex[] = [];
    const reach = (vertex: Vertex, from?: Vertex): void => {
      vertex.reachedIn = search;
      vertex.reachedFrom = from;
      queue.push(vertex);
    };
    reach(start);
    for (const vertex of queue) {
      if (vertex === goal) break;
      for (const next of vertex.targets) if (next.reachedIn !== search) reach(next, vertex);
    }
    if (goal.reachedIn !== search) return undefined;
    const files: string[] = [];
    for (let vertex: Vertex | undefined = goal; vertex; vertex = vertex.reachedFrom) files.push(vertex.file);
    return { files: files.slice(-SHOWN_FILES).reverse(), length: files.length };
  }

  /** Tarjan's search for strongly connected components, from one file. */
  private explore(file: string): Vertex {
    const open: Vertex[] = [];
    const path: { vertex: Vertex; pending: string[] }[] = [];
    const reach = (each: string): Vertex => {
      const vertex: Vertex = { file: each, index: this.vertices.size, low: this.vertices.size, targets: [] };
      this.vertices.set(each, vertex);
      open.push(vertex);
      path.push({ vertex, pending: this.targetsOf(each).toReversed() });
      return vertex;
    };
    const first = this.vertices.get(file) ?? reach(file);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { vertex, pending } = step;
      const next = pending.pop();
      if (next !== undefined) {
        vertex.targets.push(this.vertices.get(next) ?? reach(next));
        continue;
      }
      path.pop();
      for (const target of vertex.targets) if (!target.component) vertex.low = Math.min(vertex.low, target.low);
      if (vertex.low === vertex.index)
        for (const member of open.splice(open.lastIndexOf(vertex))) member.component = vertex;
    }
    return first;
  }
}
