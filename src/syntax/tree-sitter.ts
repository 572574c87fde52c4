// The only file that knows tree-sitter. Its versions are pinned: their prebuilt binaries load on Debian 12 with no
// compiler and no install script, in workers too, whereas tree-sitter 0.25.1 has to be compiled there.
import { createRequire } from "node:module";
import type Parser from "tree-sitter";

/**
 * The named nodes of a tree-sitter tree, parents first and in source order. It holds no text and no positions: those
 * come from the tokens, which is much cheaper than asking across the native boundary.
 */
export interface Outline {
  readonly types: string[];
  readonly childCounts: number[];
}

interface NativeModules {
  "tree-sitter": typeof Parser;
  "tree-sitter-python": Parser.Language;
}

const load: <Id extends keyof NativeModules>(id: Id) => NativeModules[Id] = createRequire(import.meta.url);
const CHUNK = 8192;
let parser: Parser | undefined;

function parse(mask: string): Parser.Tree {
  if (!parser) {
    const { name, language } = load("tree-sitter-python");
    parser = new (load("tree-sitter"))();
    // Without node type information, tree-sitter skips generating a class for each type, which we would never use.
    parser.setLanguage({ name, language, nodeTypeInfo: [] });
  }
  return parser.parse((offset) => mask.slice(offset, offset + CHUNK));
}

interface NodeType {
  readonly name: string;
  readonly isNamed: boolean;
  readonly isLeaf: boolean;
}

const nodeTypes: (NodeType | undefined)[] = [];

function typeAt(cursor: Parser.TreeCursor): NodeType {
  return (nodeTypes[cursor.nodeTypeId] ??= describeType(cursor.nodeType, cursor.nodeIsNamed));
}

function describeType(type: string, isNamed: boolean): NodeType {
  // A property key is the engine's canonical copy of a string, which compares with literals at once.
  const [name = type] = Object.keys({ [type]: true });
  return { name, isNamed, isLeaf: !isNamed || name === "identifier" || name === "integer" || name === "none" };
}

/**
 * Phrases repeat a great deal once their names and literals are masked, within a file and across files, so each is
 * parsed once. The memory is emptied when its phrases add up to this many characters.
 */
const MEMORY_LIMIT = 1_000_000;
const memory = new Map<string, Outline>();
let memorySize = 0;

/** The outline of each phrase, or undefined if one of them does not parse. */
export function outlinesOf(phrases: readonly string[]): (Outline | undefined)[] | undefined {
  if (memorySize > MEMORY_LIMIT) {
    memory.clear();
    memorySize = 0;
  }
  const outlines = phrases.map((phrase) => memory.get(phrase));
  if (!outlines.includes(undefined)) return outlines;
  const fresh = [...new Set(phrases.filter((_, index) => !outlines[index]))];
  const tree = parse(`${fresh.join("\n")}\n`);
  const root = tree.rootNode;
  if (root.hasError || root.childCount !== fresh.length) return undefined;
  const cursor = tree.walk();
  cursor.gotoFirstChild();
  for (const phrase of fresh) {
    memory.set(phrase, outlineAt(cursor));
    memorySize += phrase.length;
    cursor.gotoNextSibling();
  }
  return phrases.map((phrase, index) => outlines[index] ?? memory.get(phrase));
}

/** Walks the subtree at the cursor, and leaves the cursor where it was. */
function outlineAt(cursor: Parser.TreeCursor): Outline {
  const types: string[] = [];
  const childCounts: number[] = [];
  const parents: number[] = [];
  for (;;) {
    const type = typeAt(cursor);
    if (type.isNamed) {
      const parent = parents[parents.length - 1];
      if (parent !== undefined) childCounts[parent] = (childCounts[parent] ?? 0) + 1;
      types.push(type.name);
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
    if (parents.length === 0) return { types, childCounts };
  }
}

/** Where tree-sitter places the first error of a phrase, if there is one. */
export function errorOffset(phrase: string): number | undefined {
  let node = parse(`${phrase}\n`).rootNode;
  if (!node.hasError) return undefined;
  for (;;) {
    const child = node.children.find((each) => each.hasError);
    if (!child) return node.startIndex;
    node = child;
  }
}
