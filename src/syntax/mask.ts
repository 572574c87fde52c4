import { isValue, unexpected } from "./causes.js";
import { PhraseWriter } from "./phrase-writer.js";
import { ASSIGNMENT_OPERATORS, isClosing, isOpening, type Token } from "./token.js";

/**
 * The mask is the program as tree-sitter-python gets to see it: the same tokens in the same order, respelled so that
 * Python's grammar reads them as Starlark's would.
 *
 * - It is cut into phrases, each one statement on one line: a header with an empty body, a simple statement, or one
 *   side of an assignment. tree-sitter guesses when indentation is off, so it is shown none.
 * - A display or argument list is a phrase of its own, and stays behind as an empty pair of brackets. Small phrases
 *   repeat far more often than whole statements, and each is parsed only once.
 * - Names become `a` and literals `0`, so no word is special and no literal is judged. Comments are left out.
 * - An expression gets `return` before it, so that it is never taken for a pattern.
 * - Loop targets, conditions and annotations are put in `None[...]`, which takes any expression or bare tuple.
 * - `^` and `&` trade places, because the grammar has their precedence the wrong way round.
 * - The `*` or `**` before an argument or parameter is left out; the grammar would bind it to the first name alone.
 */
export function maskPhrases(
  tokens: readonly Token[],
  onToken?: (index: number, phrase: number, offset: number) => void,
): string[] {
  const phrases = new PhraseWriter();
  const masker = new Masker(tokens, phrases);
  let index = 0;
  for (const token of tokens) {
    onToken?.(index, phrases.index, phrases.length);
    const ending = masker.ending(token, index);
    if (ending === undefined && phrases.isOpen) masker.add(token, index);
    else if (ending === undefined) masker.start(token, index);
    else if (phrases.isOpen) phrases.close(ending);
    index++;
  }
  return phrases.all;
}

const WRAP = " None[";
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["load", "a"],
  [".", " ."],
  ["^", "&"],
  ["&", "^"],
]);

/** What has begun and not yet ended at the current token. */
type Context =
  /** A bracket with a phrase of its own. */
  | "group"
  | "subscript"
  | "parameters"
  /** The bracket of a comprehension, after its first `for`. */
  | "clauses"
  | "header"
  /** The parameters of a lambda. */
  | "lambda"
  | "targets"
  | "condition"
  | "annotation"
  /** A lambda as the condition of a comprehension, which must not run on into a following `if`. */
  | "filter";

/** The wrapped contexts that have no closing token of their own, and the tokens before which they end. */
const ENDS_BEFORE: Record<"annotation" | "filter", readonly string[]> = {
  annotation: [",", "=", ")"],
  filter: ["if", "for", "]", "}"],
};

class Masker {
  private readonly open: Context[] = [];
  private firstToken = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly phrases: PhraseWriter,
  ) {}

  /** Opens the phrase of a statement with its first token. */
  start(token: Token, index: number): void {
    this.firstToken = index;
    const keyword = this.statementKeyword(token.kind);
    this.phrases.open(keyword ?? "return ");
    if (keyword === undefined) this.add(token, index);
  }

  add({ kind }: Token, index: number): void {
    const { phrases } = this;
    if (kind === "name") return phrases.write("a");
    if (kind === "string" || kind === "number") return phrases.write("0");
    let context = this.context;
    for (
      ;
      (context === "annotation" || context === "filter") && ENDS_BEFORE[context].includes(kind);
      context = this.context
    ) {
      phrases.write(this.leave("]"));
    }
    if (isOpening(kind)) return this.openBracket(kind, index);
    if (!isClosing(kind)) return phrases.write(this.spell(kind, index));
    if (context === "group" || context === "clauses") phrases.close(kind);
    else if (context !== "subscript" && context !== "parameters") throw this.unfinished(index);
    phrases.write(this.leave(kind));
  }

  /** If the token ends a phrase, what finishes that phrase. */
  ending({ kind, text }: Token, index: number): string | undefined {
    const { open } = this;
    if (open.length === 0) return text === "" || kind === ";" || ASSIGNMENT_OPERATORS.has(kind) ? "" : undefined;
    if (text === "") throw this.unfinished(index);
    if (kind !== ":") return undefined;
    const isWrapped = open.at(-1) === "condition" || (open.at(-1) === "annotation" && open.length === 2);
    if (!isWrapped && open.at(-1) !== "header") return undefined;
    open.length = 0;
    return isWrapped ? "]:pass" : ":pass";
  }

  private get context(): Context | undefined {
    const { open } = this;
    return open.length > 0 ? open[open.length - 1] : undefined;
  }

  private statementKeyword(kind: string): string | undefined {
    switch (kind) {
      case "if":
      case "elif":
        return this.enter("condition", `if${WRAP}`);
      case "else":
        return this.enter("header", "if a");
      case "def":
        return this.enter("header", "def ");
      case "for":
        return this.enter("header", "for") + this.enter("targets", WRAP);
      case "return":
      case "pass":
      case "break":
      case "continue":
        return `${kind} `;
      default:
        return undefined;
    }
  }

  private openBracket(kind: string, index: number): void {
    const { phrases, tokens } = this;
    const previous = index > 0 ? tokens[index - 1] : undefined;
    const isSuffix = !!previous && (isValue(previous) || previous.kind === "load");
    phrases.write(kind);
    if (index === this.firstToken + 2 && tokens[this.firstToken]?.kind === "def")
      return void this.open.push("parameters");
    if (isSuffix && kind === "[") return void this.open.push("subscript");
    phrases.open(this.enter("group", isSuffix ? "return a" : "return "));
    phrases.write(kind);
  }

  private spell(kind: string, index: number): string {
    const { context } = this;
    switch (kind) {
      case ",":
      case "=":
        return kind;
      case ";":
        throw unexpected(this.tokens, index);
      case ":":
        return this.colon(context, index);
      case "->":
        return this.enter("annotation", `->${WRAP}`);
      case "lambda":
        return (context === "clauses" ? this.enter("filter", WRAP) : "") + this.enter("lambda", " lambda ");
      case "for":
        if (context === "group") this.open[this.open.length - 1] = "clauses";
        return this.enter("targets", ` for${WRAP}`);
      case "in":
        return context === "targets" ? this.leave("] in ") : " in ";
      case "*":
      case "**":
        return this.star(kind, index);
    }
    return SPELLINGS.get(kind) ?? ` ${kind} `;
  }

  private colon(context: Context | undefined, index: number): string {
    if (context === "group" || context === "subscript" || context === "clauses") return ":";
    if (context === "parameters") return this.enter("annotation", `:${WRAP}`);
    if (context === "lambda") return this.leave(":");
    if (context === "targets") throw this.unfinished(index);
    const cause = "Only `def`, `if`, `elif`, `else` and `for` take a `:`, and only parameters have annotations.";
    throw unexpected(this.tokens, index, cause);
  }

  private star(kind: string, index: number): string {
    const [previous, next] = [this.tokens[index - 1], this.tokens[index + 1]];
    if (previous && isValue(previous)) return ` ${kind} `;
    const isBare = next?.kind === "," || next?.kind === ")" || next?.kind === ":";
    return isBare ? "a" : "";
  }

  private enter(context: Context, spelling: string): string {
    this.open.push(context);
    return spelling;
  }

  private leave(spelling: string): string {
    this.open.pop();
    return spelling;
  }

  private unfinished(index: number): Error {
    const context = this.open.at(-1);
    if (context === "targets") return unexpected(this.tokens, index, "This `for` needs `in` after its loop variables.");
    const owner = context === "lambda" ? "lambda" : this.tokens[this.firstToken]?.text;
    return unexpected(this.tokens, index, `A \`:\` is missing here, to finish the \`${owner}\`.`);
  }
}
