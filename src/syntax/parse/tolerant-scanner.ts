import { catching } from "../../base/catching.js";
import { StarlarkSyntaxError } from "../syntax-error.js";
import { wordEnd } from "./literal-scanner.js";
import { CLOSERS, indentationAt, Scanner } from "./scanner.js";
import { missingToken } from "./token.js";

/** A string as far as it goes: to its closing quote, or else to the end of the line or, with three quotes, the text. */
const LOOSE_STRING = /(?:r|b|rb)?(?:("""|''')((?:\\[^]|[^])*?)(?:\1|\\?(?![^]))|(["'])((?:\\.|.)*?)(?:\3|\\?$))/my;

/** Scans text that is being typed. It passes over what is no token, and closes what is left open. */
export class TolerantScanner extends Scanner {
  /**
   * @param suspectFrom From this offset on, a line that is indented no more than its statement closes all brackets.
   * Before it, such a line is taken for untidy but valid code.
   */
  constructor(
    text: string,
    private readonly suspectFrom: number,
  ) {
    super(text);
  }

  /** Where the first statement with unbalanced brackets opens its first one. */
  firstUnbalanced = Infinity;

  protected override token(unit: number): void {
    const { text, at: start } = this;
    const startsLine = this.lineEnds > 0 || this.comments.at(-1)?.line === this.line - 1;
    if (startsLine && (this.openBrackets[0]?.start ?? -1) >= this.suspectFrom && !")]}".includes(text.charAt(start))) {
      const lineStart = text.lastIndexOf("\n", start) + 1;
      if (indentationAt(text, lineStart) <= (this.indents.at(-1) ?? 0)) {
        this.closeBrackets(0);
        this.layout("newline");
        this.freshLine = lineStart;
      }
    }
    if (catching(StarlarkSyntaxError, () => super.token(unit)) && this.at === start) this.passOver();
  }

  protected override closeBracket(kind: string): void {
    const depth = this.openBrackets.findLastIndex((opening) => CLOSERS[opening.kind] === kind);
    if (depth < 0 || depth < this.openBrackets.length - 1) this.noteImbalance();
    if (depth < 0) return void this.at++;
    this.closeBrackets(depth + 1);
    super.closeBracket(kind);
  }

  protected override indentTo(width: number): void {
    const { indents } = this;
    super.indentTo(width < (indents.at(-1) ?? 0) ? (indents.findLast((each) => each <= width) ?? 0) : width);
  }

  protected override finish(): void {
    this.noteImbalance();
    this.closeBrackets(0);
    super.finish();
  }

  private noteImbalance(): void {
    this.firstUnbalanced = Math.min(this.firstUnbalanced, this.openBrackets[0]?.start ?? Infinity);
  }

  /** The added brackets stand as late as they can, so that a cursor behind the last token is still inside them. */
  private closeBrackets(depth: number): void {
    const at = this.lineEnds > 0 && this.at < this.text.length ? this.text.lastIndexOf("\n", this.at) : this.at;
    const place = { start: at, end: at, line: this.line, endLine: this.line };
    for (const { kind } of this.openBrackets.splice(depth).reverse())
      this.tokens.push(missingToken(CLOSERS[kind] ?? ")", place));
  }

  /** A bad string stays a string, without its escapes. Anything else that is no token is left out. */
  private passOver(): void {
    const { text, at: start, line } = this;
    LOOSE_STRING.lastIndex = start;
    const [written, triple, longBody, single, shortBody] = LOOSE_STRING.exec(text) ?? [];
    this.at = written === undefined ? Math.max(wordEnd(text, start), start + 1) : start + written.length;
    if (written === undefined) return;
    const quote = triple ?? single ?? '"';
    const closed = quote + (longBody ?? shortBody ?? "").replace(/[\\"']/g, " ") + quote;
    this.line += written.split("\n").length - 1;
    this.tokens.push({ kind: "string", text: closed, start, end: this.at, line, endLine: this.line });
  }
}
