import { commentsAt, hasMarker } from "../syntax/comments/comments.js";
import type { Comment, Node } from "../syntax/tree.js";
import type { ArgumentOrder } from "./argument-order.js";

export const INDENT = 4;

/** The text printed so far, and everything that decides how the next piece is laid out. */
export class Printer {
  /** The indentation of any line that starts now. */
  margin = 0;
  /** How many brackets are open, not counting those of an index or slice. */
  brackets = 0;
  /** How many brackets of an index or slice are open. */
  indexBrackets = 0;
  /** How many tuples without parentheses are open. */
  bareTuples = 0;
  /** Inside an annotation nothing is reordered or respelled, except strings. */
  inAnnotation = false;
  private finished = "";
  private line = "";
  /** Tracked here, because reading the last character of the output would make V8 join all its pieces each time. */
  private mayEndInSpace = true;
  /** Trailing comments that wait for the end of the line. */
  private waiting: Comment[] = [];

  constructor(
    readonly sourceText: string,
    /** Undefined where keyword arguments keep their order. */
    public argumentOrder: ArgumentOrder | undefined,
  ) {}

  write(text: string): void {
    this.line += text;
    if (text !== "") this.mayEndInSpace = text.charCodeAt(text.length - 1) === 32;
  }

  /** lucicfg aligns by UTF-8 bytes since the last line feed, even one inside a string. */
  get column(): number {
    return Buffer.byteLength(this.line.slice(this.line.lastIndexOf("\n") + 1));
  }

  /** Ends the line, after any comments that wait for that. */
  newline(): void {
    if (this.waiting.length > 0) {
      this.line += "  ";
      this.writeWaiting();
    }
    this.startLine();
  }

  /** Writes waiting comments on lines of their own, as is done above the first element of a sequence. */
  lowerWaiting(): void {
    if (this.waiting.length === 0) return;
    this.startLine();
    this.writeWaiting();
  }

  /** Continues an expression on the next line. Like lucicfg, uses a backslash inside the brackets of an index too. */
  breakLine(): void {
    if (this.brackets > 0 || (this.bareTuples > 0 && this.indexBrackets > 0)) return this.newline();
    this.line += " \\";
    this.startLine();
  }

  /** Prints the comments above a node. Returns what `leave` needs. */
  enter(node: Node): ArgumentOrder | undefined {
    const outerOrder = this.argumentOrder;
    if (node.comments) this.commentsAbove(node.comments.before);
    return outerOrder;
  }

  leave(node: Node, outerOrder: ArgumentOrder | undefined): void {
    this.argumentOrder = outerOrder;
    this.queueTrailing(node);
  }

  queueTrailing(node: Node): void {
    if (node.comments) for (const comment of node.comments.trailing) this.waiting.push(comment);
  }

  commentsAbove(comments: readonly Comment[]): void {
    if (comments.length === 0) return;
    if (hasMarker(comments, "buildifier: leave-alone")) this.argumentOrder = undefined;
    if (withoutTrailingSpaces(this.line) === "") this.line = spaces(this.margin);
    else this.startLine();
    for (const comment of comments) {
      if (comment.blankAbove) this.newline();
      this.line += comment.text;
      this.newline();
    }
  }

  /** Prints the comments below a statement, or above a closing bracket, each on a new line. */
  commentsBelow(node: Node, place: "after" | "closing"): void {
    for (const comment of commentsAt(node, place)) {
      if (comment.blankAbove) this.newline();
      this.newline();
      this.line += comment.text;
    }
  }

  finish(): string {
    if (this.line !== "") this.newline();
    return this.finished;
  }

  private writeWaiting(): void {
    this.waiting.forEach((comment, index) => {
      if (index > 0) this.startLine();
      this.line += comment.text;
    });
    this.waiting = [];
  }

  private startLine(): void {
    this.finished += `${this.mayEndInSpace ? withoutTrailingSpaces(this.line) : this.line}\n`;
    this.line = spaces(this.margin);
    this.mayEndInSpace = true;
  }
}

const INDENTS = Array.from({ length: 64 }, (_, count) => " ".repeat(count));

function spaces(count: number): string {
  return INDENTS[count] ?? " ".repeat(count);
}

export function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 32) end--;
  return text.slice(0, end);
}
