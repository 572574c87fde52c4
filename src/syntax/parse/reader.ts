import { MAX_NESTING, nestedTooDeeply } from "../limits.js";
import type { StarlarkSyntaxError } from "../syntax-error.js";
import { unexpected } from "./causes.js";
import type { Token } from "./token.js";
import type { Outline } from "./tree-sitter/outline.js";

const END: Token = { kind: "end", text: "", start: 0, end: 0, line: 1, endLine: 1 };

/**
 * Steps through tree-sitter's outline and the tokens side by side. The outline says what to build; each token must be
 * the one that Starlark has in that place, so nothing that only Python allows gets through.
 */
export class Reader {
  /** The next token. */
  token: Token;
  /** The token taken last. */
  last: Token = END;
  private tokenIndex = 0;
  private nodeIndex = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly outline: Outline,
  ) {
    this.token = tokens[0] ?? END;
  }

  /** The type of the next node of the outline, or of a later one. */
  nodeType(ahead = 0): string | undefined {
    const index = this.outline.types[this.nodeIndex + ahead];
    return index === undefined ? undefined : this.outline.typeNames[index];
  }

  /** Moves into the next node and returns how many children it has. */
  enterNode(): number {
    return this.outline.childCounts[this.nodeIndex++] ?? 0;
  }

  expectNode(type: string): number {
    if (this.nodeType() !== type) throw this.error();
    return this.enterNode();
  }

  isAt(kind: string): boolean {
    return this.token.kind === kind;
  }

  take(): Token {
    this.last = this.token;
    this.token = this.tokens[++this.tokenIndex] ?? END;
    return this.last;
  }

  skip(kind: string): boolean {
    if (this.token.kind !== kind) return false;
    this.take();
    return true;
  }

  expect(kind: string, cause?: string): Token {
    if (this.token.kind !== kind) throw this.error(cause);
    return this.take();
  }

  /** Reads `count` comma-separated items. */
  commaList<Item>(count: number, read: (reader: Reader) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) {
      if (items.length > 0) this.expect(",");
      items.push(read(this));
    }
    return items;
  }

  /** Reads something that nests without brackets, under the same limit as brackets. */
  nested<Item>(read: (reader: Reader) => Item): Item {
    if (++this.depth > MAX_NESTING) throw nestedTooDeeply(this.token.start);
    const item = read(this);
    this.depth--;
    return item;
  }

  /** An error at the next token. */
  error(cause?: string): StarlarkSyntaxError {
    return unexpected(this.tokens, this.tokenIndex, cause);
  }
}
