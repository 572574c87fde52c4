import type { Block, BlockEntry, Node, Statement } from "./tree.js";

const NONE: readonly never[] = [];

/** The nodes directly inside `node`, in source order. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "Name":
    case "String":
    case "Number":
    case "KeywordStatement":
    case "CommentGroup":
      return NONE;
    case "List":
    case "Set":
    case "Tuple":
      return node.elements;
    case "Dict":
      return node.entries;
    case "DictEntry":
      return [node.key, node.value];
    case "Parenthesized":
      return [node.inner];
    case "Comprehension":
      return [node.body, ...node.clauses];
    case "ForClause":
      return [node.target, node.iterable];
    case "IfClause":
      return [node.condition];
    case "Call":
      return [node.callee, ...node.args];
    case "KeywordArgument":
      return [node.keyword, node.value];
    case "StarArgument":
      return [node.value];
    case "Dot":
      return [node.object];
    case "Index":
      return [node.object, node.index];
    case "Slice":
      return present([node.object, ...node.bounds]);
    case "Unary":
      return [node.operand];
    case "Binary":
      return [node.left, node.right];
    case "Conditional":
      return [node.value, node.condition, node.otherwise];
    case "Lambda":
      return [...node.parameters, node.body];
    case "Parameter":
      return present([node.name, node.annotation, node.defaultValue]);
    case "ExpressionStatement":
      return [node.expression];
    case "Assignment":
      return [node.target, node.value];
    case "Return":
      return node.value ? [node.value] : NONE;
    case "Load":
      return [node.module, ...node.items];
    case "LoadItem":
      return node.alias ? [node.alias, node.symbol] : [node.symbol];
    case "Def":
      return present([node.name, ...node.parameters, node.returns, ...node.body.entries]);
    case "For":
      return [node.target, node.iterable, ...node.body.entries];
    case "If":
      return node.branches;
    case "Branch":
      return node.condition ? [node.condition, ...node.body.entries] : node.body.entries;
  }
}

function present(nodes: readonly (Node | undefined)[]): Node[] {
  return nodes.filter((node) => node !== undefined);
}

/**
 * Calls `visit` for the roots and all nodes inside them, parents first and in source order. Chains of thousands of
 * operators are legal, so this does not recurse.
 */
export function walk(roots: readonly Node[], visit: (node: Node) => void): void {
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    if (node.kind === "Name" || node.kind === "String") continue;
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) {
      const child = children[i];
      if (child) pending.push(child);
    }
  }
}

/** The blocks directly under a statement. */
export function blocksOf(entry: BlockEntry): readonly Block[] {
  if (entry.kind === "If") return entry.branches.map((branch) => branch.body);
  return entry.kind === "Def" || entry.kind === "For" ? [entry.body] : NONE;
}

/** The statements of a block and of the `if` and `for` statements in it, but not those of nested functions. */
export function ownStatements(block: Block, found: Statement[] = []): Statement[] {
  for (const statement of block.statements) {
    found.push(statement);
    if (statement.kind === "Def") continue;
    for (const inner of blocksOf(statement)) ownStatements(inner, found);
  }
  return found;
}
