/** A range of the source text in UTF-16 units. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Comment extends Span {
  /** From `#` to the end of the line, without trailing white space. */
  readonly text: string;
  readonly line: number;
  /**
   * `line`: alone on its line, between statements. `leading`: inside a statement, above the code it describes.
   * `trailing`: behind the code it describes.
   */
  readonly placement: "line" | "leading" | "trailing";
  /** Whether a blank line above it is kept, which happens only inside brackets. */
  readonly blankAbove: boolean;
  /** The construct that directives in this comment apply to. A comment above a closing bracket has none. */
  owner: Node | undefined;
}

export interface Comments {
  /** On lines of their own above the node. */
  readonly before: Comment[];
  /** Behind the node. */
  readonly trailing: Comment[];
  /** Directly below a statement, or the lines of a `CommentGroup`. */
  readonly after: Comment[];
  /** Above the node's closing bracket. */
  readonly closing: Comment[];
}

/** A node runs from its first token to its last. Lines count from 1. */
interface Located<Kind extends string> {
  readonly kind: Kind;
  readonly start: number;
  end: number;
  readonly line: number;
  endLine: number;
  comments: Comments | undefined;
}

export interface Name extends Located<"Name"> {
  readonly name: string;
}

/** A string or bytes literal. `text` is its spelling, with prefix and quotes. */
export interface StringLiteral extends Located<"String"> {
  readonly text: string;
}

export interface NumberLiteral extends Located<"Number"> {
  readonly text: string;
}

export interface List extends Located<"List"> {
  readonly elements: readonly Expression[];
}

export interface SetLiteral extends Located<"Set"> {
  readonly elements: readonly Expression[];
}

export interface Tuple extends Located<"Tuple"> {
  readonly elements: readonly Expression[];
  /** Written without parentheses. */
  readonly bare: boolean;
}

export interface Dict extends Located<"Dict"> {
  readonly entries: readonly DictEntry[];
}

export interface DictEntry extends Located<"DictEntry"> {
  readonly key: Expression;
  readonly value: Expression;
}

export interface Parenthesized extends Located<"Parenthesized"> {
  readonly inner: Expression;
}

/** A dict comprehension if its body is a `DictEntry`, otherwise a list comprehension. */
export interface Comprehension extends Located<"Comprehension"> {
  readonly body: Expression | DictEntry;
  readonly clauses: readonly (ForClause | IfClause)[];
}

export interface ForClause extends Located<"ForClause"> {
  readonly target: Expression;
  readonly iterable: Expression;
}

export interface IfClause extends Located<"IfClause"> {
  readonly condition: Expression;
}

export interface Call extends Located<"Call"> {
  readonly callee: Expression;
  /** The line of the opening parenthesis. */
  readonly openLine: number;
  readonly args: readonly Argument[];
}

export interface KeywordArgument extends Located<"KeywordArgument"> {
  readonly keyword: Name;
  readonly value: Expression;
}

export interface StarArgument extends Located<"StarArgument"> {
  readonly stars: "*" | "**";
  readonly value: Expression;
}

export interface Dot extends Located<"Dot"> {
  readonly object: Expression;
  /** The name after the dot, with which the node ends. */
  readonly member: string;
}

export interface Index extends Located<"Index"> {
  readonly object: Expression;
  readonly index: Expression;
}

export interface Slice extends Located<"Slice"> {
  readonly object: Expression;
  /** What stands around the colons: two bounds for `a[i:j]`, three for `a[i:j:k]`. */
  readonly bounds: readonly (Expression | undefined)[];
}

export interface Unary extends Located<"Unary"> {
  readonly operator: string;
  readonly operand: Expression;
}

export interface Binary extends Located<"Binary"> {
  readonly operator: string;
  readonly operatorStart: number;
  readonly left: Expression;
  readonly right: Expression;
}

/** `value if condition else otherwise` */
export interface Conditional extends Located<"Conditional"> {
  readonly value: Expression;
  readonly condition: Expression;
  readonly otherwise: Expression;
}

export interface Lambda extends Located<"Lambda"> {
  readonly parameters: readonly Parameter[];
  readonly body: Expression;
}

export interface Parameter extends Located<"Parameter"> {
  readonly stars: "" | "*" | "**";
  /** Absent for a bare `*`. */
  readonly name: Name | undefined;
  readonly annotation: Expression | undefined;
  readonly defaultValue: Expression | undefined;
}

export interface ExpressionStatement extends Located<"ExpressionStatement"> {
  readonly expression: Expression;
}

export interface Assignment extends Located<"Assignment"> {
  readonly operator: string;
  readonly operatorStart: number;
  readonly target: Expression;
  readonly value: Expression;
}

export interface Return extends Located<"Return"> {
  readonly value: Expression | undefined;
}

export interface KeywordStatement extends Located<"KeywordStatement"> {
  readonly keyword: "pass" | "break" | "continue";
}

export interface Load extends Located<"Load"> {
  /** The line of the opening parenthesis. */
  readonly openLine: number;
  readonly module: StringLiteral;
  readonly items: readonly LoadItem[];
}

/** `"symbol"` or `alias = "symbol"` */
export interface LoadItem extends Located<"LoadItem"> {
  readonly alias: Name | undefined;
  readonly symbol: StringLiteral;
}

export interface Def extends Located<"Def"> {
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  readonly returns: Expression | undefined;
  /** The offset of the colon that ends the header. */
  readonly colon: number;
  readonly body: Block;
}

export interface For extends Located<"For"> {
  readonly target: Expression;
  readonly iterable: Expression;
  readonly body: Block;
}

export interface If extends Located<"If"> {
  readonly branches: readonly Branch[];
}

/** The `if`, an `elif` or the `else` of an `if` statement. Only `else` has no condition. */
export interface Branch extends Located<"Branch"> {
  readonly condition: Expression | undefined;
  readonly body: Block;
}

/** Comment lines that belong to no statement. Its span is empty and lies at the first `#`. */
export type CommentGroup = Located<"CommentGroup">;

export interface Block {
  readonly statements: readonly Statement[];
  /** The statements and, between them, the comment groups. */
  entries: readonly BlockEntry[];
  /** Written on the line of its header, as in `if a: b`. */
  readonly oneLine: boolean;
}

export interface Module {
  readonly body: Block;
  /** Every comment, in source order. */
  readonly comments: readonly Comment[];
}

export type Expression =
  | Name
  | StringLiteral
  | NumberLiteral
  | List
  | SetLiteral
  | Tuple
  | Dict
  | Parenthesized
  | Comprehension
  | Call
  | Dot
  | Index
  | Slice
  | Unary
  | Binary
  | Conditional
  | Lambda;

export type Argument = Expression | KeywordArgument | StarArgument;
export type Statement = ExpressionStatement | Assignment | Return | KeywordStatement | Load | Def | For | If;
export type BlockEntry = Statement | CommentGroup;
export type Node = Argument | BlockEntry | DictEntry | ForClause | IfClause | Parameter | LoadItem | Branch;
export type NodeKind = Node["kind"];
export type NodesByKind = { [N in Node as N["kind"]]: N };
