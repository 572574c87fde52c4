import { ASSIGNMENT_OPERATORS, endsValue, HEADERS, isLayout, KEYWORD_STATEMENTS, type Token } from "./token.js";

/**
 * The mask is the program as tree-sitter-python gets to see it: the same tokens in the same order, respelled so that
 * Python's grammar reads them as Starlark's would. test/syntax/mask.test.js shows why each respelling is needed.
 *
 * - Each level of indentation is one space, and comments are left out.
 * - Names and `load` become `a`, and literals `0`, so no word is special and no literal is judged.
 * - Where Python has patterns, types or no bare tuple, the expression is wrapped in `None[...]`, which takes any.
 * - `^` and `&` trade places, because the grammar has their precedence the wrong way round.
 * - The `*` or `**` before an argument or parameter is left out; the grammar would bind it to the first name alone.
 */
export function mask(tokens: readonly Token[]): string {
  const masker = new Masker();
  let program = "";
  tokens.forEach(({ kind }, index) => (program += masker.spell(kind, tokens[index - 1], tokens[index + 1])));
  return program;
}

const WRAP = "None[";

/** What is wrapped, and the tokens before which it ends. */
const WRAPPED = {
  /** An expression statement, or one side of an assignment. */
  side: new Set([...ASSIGNMENT_OPERATORS, ";", "newline"]),
  condition: new Set([":"]),
  targets: new Set(["in"]),
  annotation: new Set([",", "=", ")", ":"]),
  /** A lambda as the condition of a comprehension, which must not run on into a following `if`. */
  filter: new Set(["if", "for", "]", "}"]),
};

/** What has begun and not yet ended at the current token. */
interface Context {
  /** `clauses` is the bracket of a comprehension after its first `for`, and `lambda` the parameters of one. */
  kind: "simple" | "header" | "bracket" | "parameters" | "clauses" | "lambda" | "wrapped";
  readonly endsBefore?: ReadonlySet<string>;
}

class Masker {
  private readonly open: Context[] = [];
  private indentation = "";
  private awaitsParameters = false;

  spell(kind: string, previous: Token | undefined, next: Token | undefined): string {
    if (this.open.length === 0) return this.startStatement(kind, previous, next);
    if (kind === "name" || kind === "load") return "a ";
    if (kind === "string" || kind === "number") return "0 ";
    let ends = "";
    for (; this.innermost?.endsBefore?.has(kind); this.open.pop()) ends += "]";
    if (kind !== "*" && kind !== "**") return ends + this.punctuation(kind);
    if (endsValue(previous?.kind)) return kind;
    return next?.kind === "," || next?.kind === ")" || next?.kind === ":" ? "a" : "";
  }

  private get innermost(): Context | undefined {
    return this.open[this.open.length - 1];
  }

  private startStatement(kind: string, previous: Token | undefined, next: Token | undefined): string {
    if (kind === "indent") this.indentation += " ";
    if (kind === "dedent") this.indentation = this.indentation.slice(1);
    if (isLayout(kind)) return kind === "newline" ? "\n" : "";
    const margin = previous && isLayout(previous.kind) ? this.indentation : "";
    this.open.push({ kind: HEADERS.has(kind) ? "header" : "simple" });
    this.awaitsParameters = kind === "def";
    if (kind === "if" || kind === "elif") return `${margin}${kind} ${this.wrap(WRAPPED.condition)}`;
    const isExpression = !HEADERS.has(kind) && !KEYWORD_STATEMENTS.has(kind);
    return margin + (isExpression ? this.wrap(WRAPPED.side) : "") + this.spell(kind, previous, next);
  }

  private punctuation(kind: string): string {
    const { open } = this;
    const context = this.innermost;
    switch (kind) {
      case ",":
      case ".":
        return kind;
      case "(":
      case "[":
      case "{":
        open.push({ kind: this.awaitsParameters ? "parameters" : "bracket" });
        this.awaitsParameters = false;
        return kind;
      case ")":
      case "]":
      case "}":
        open.pop();
        return kind;
      case ":":
        if (context?.kind === "header" || context?.kind === "lambda") open.pop();
        return context?.kind === "parameters" ? `:${this.wrap(WRAPPED.annotation)}` : kind;
      case "->":
        return kind + this.wrap(WRAPPED.annotation);
      case "for":
        if (context?.kind === "bracket") context.kind = "clauses";
        return `for ${this.wrap(WRAPPED.targets)}`;
      case "lambda": {
        const wrap = context?.kind === "clauses" ? this.wrap(WRAPPED.filter) : "";
        open.push({ kind: "lambda" });
        return `${wrap}lambda `;
      }
      case "^":
        return "&";
      case "&":
        return "^";
      case ";":
      case "newline":
        open.length = 0;
        return kind === ";" ? kind : "\n";
      default:
        return context?.kind === "simple" && ASSIGNMENT_OPERATORS.has(kind)
          ? kind + this.wrap(WRAPPED.side)
          : `${kind} `;
    }
  }

  private wrap(endsBefore: ReadonlySet<string>): string {
    this.open.push({ kind: "wrapped", endsBefore });
    return WRAP;
  }
}
