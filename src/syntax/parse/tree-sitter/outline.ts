import { interned } from "../../../base/interned.js";

/**
 * The named nodes of a tree-sitter tree, parents first and in source order. It holds no text and no positions: those
 * come from the tokens, which is much cheaper than asking tree-sitter for them.
 */
export interface Outline {
  /** Indexes into `typeNames`. */
  readonly types: readonly number[];
  readonly typeNames: readonly string[];
  readonly childCounts: readonly number[];
  readonly hasError: boolean;
}

/** One build of tree-sitter, with Python's grammar loaded. */
export interface Parser {
  readonly name: "native addon" | "WebAssembly";
  readonly outline: (program: string) => Outline;
}

/** What the cursors of the addon and of the WebAssembly build have in common. */
interface Cursor {
  readonly nodeTypeId: number;
  readonly nodeType: string;
  readonly nodeIsNamed: boolean;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
}

interface NodeType {
  /** Its place in `typeNames`, or undefined if it is not named. */
  readonly index: number | undefined;
  readonly isLeaf: boolean;
}

/** By id. Asking the cursor for a number is much quicker than asking it for a string. */
const nodeTypes = new Map<number, NodeType>();
/** The named types that have been met. It only grows, so all outlines can share it. */
const typeNames: string[] = [];

function typeAt(cursor: Cursor): NodeType {
  const id = cursor.nodeTypeId;
  const known = nodeTypes.get(id);
  if (known) return known;
  const name = interned(cursor.nodeType);
  const index = cursor.nodeIsNamed ? typeNames.push(name) - 1 : undefined;
  const type = { index, isLeaf: ["identifier", "integer", "none"].includes(name) };
  nodeTypes.set(id, type);
  return type;
}

/** Walks the tree at the cursor. A chain of operators can be thousands deep, so this does not recurse. */
export function outlineAt(cursor: Cursor, hasError: boolean): Outline {
  const types: number[] = [];
  const childCounts: number[] = [];
  const parents: number[] = [];
  do {
    const type = typeAt(cursor);
    if (type.index !== undefined) {
      const parent = parents[parents.length - 1];
      if (parent !== undefined) childCounts[parent] = (childCounts[parent] ?? 0) + 1;
      types.push(type.index);
      childCounts.push(0);
      if (!type.isLeaf && cursor.gotoFirstChild()) {
        parents.push(types.length - 1);
        continue;
      }
    }
    while (parents.length > 0 && !cursor.gotoNextSibling()) {
      parents.pop();
      cursor.gotoParent();
    }
  } while (parents.length > 0);
  return { types, typeNames, childCounts, hasError };
}
