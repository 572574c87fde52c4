import type { NodeKind } from "./tree.js";

/** The type makes sure that none is left out. */
const IS_KIND: Readonly<Record<NodeKind, true>> = {
  Name: true,
  String: true,
  Number: true,
  List: true,
  Set: true,
  Tuple: true,
  Dict: true,
  DictEntry: true,
  Parenthesized: true,
  Comprehension: true,
  ForClause: true,
  IfClause: true,
  Call: true,
  KeywordArgument: true,
  StarArgument: true,
  Dot: true,
  Index: true,
  Slice: true,
  Unary: true,
  Binary: true,
  Conditional: true,
  Lambda: true,
  Parameter: true,
  ExpressionStatement: true,
  Assignment: true,
  Return: true,
  KeywordStatement: true,
  Load: true,
  LoadItem: true,
  Def: true,
  For: true,
  If: true,
  Branch: true,
  CommentGroup: true,
};

export const NODE_KINDS: readonly string[] = Object.keys(IS_KIND);

export function isNodeKind(key: string): key is NodeKind {
  return Object.hasOwn(IS_KIND, key);
}
