import { unexpected } from "./causes.js";
import { ASSIGNMENT_OPERATORS, endsValue, HEADERS, isClosing, isLayout, isOpening, type Token } from "./token.js";

/** A statement or a bracket that is being read. */
interface Frame {
  readonly role: "statement" | "header" | "arguments" | "parameters" | "subscript" | "braces" | "display";
  /** The indexes of each `if`, `for` and `lambda` that still waits for its `else`, `in` or `:`. */
  readonly waiting: number[];
  /** Where the current comma-separated item starts, and how many `:` and `=` it has had. */
  item: { readonly start: number; colons: number; equals: number };
  hasClauses: boolean;
  /** In braces, whether the first item was `key: value`. */
  isDict?: boolean;
}

const PARTNERS: Readonly<Record<string, string>> = { if: "else", for: "in", lambda: ":" };
const MOST_COLONS: Partial<Record<Frame["role"], number>> = { header: 1, parameters: 1, braces: 1, subscript: 2 };

/** Names the cause of a failed parse where it is a keyword without its partner, or a `:` or `=` out of place. */
export function checkPairing(tokens: readonly Token[]): void {
  const frames: Frame[] = [];
  /** For each open block, the first token of its latest line. */
  const lines = [""];
  tokens.forEach(({ kind }, index) => {
    if (kind === "indent") lines.push("");
    if (kind === "dedent") lines.pop();
    if (frames.length === 0) {
      if (isLayout(kind)) return;
      if ((kind === "elif" || kind === "else") && !["if", "elif"].includes(lines.at(-1) ?? ""))
        throw unexpected(tokens, index, `This \`${kind}\` follows no \`if\` at the same indentation.`);
      if (isLayout(tokens[index - 1]?.kind ?? "newline")) lines[lines.length - 1] = kind;
      frames.push(frameAt(index, HEADERS.has(kind) ? "header" : "statement"));
      if (kind === "if" || kind === "else") return;
    }
    const frame = frames.at(-1);
    const isOver = frame && checkToken(tokens, index, frame);
    if (isOver) frames.pop();
    if (isOpening(kind)) frames.push(frameAt(index + 1, roleOfBracket(tokens, index)));
  });
}

function frameAt(start: number, role: Frame["role"]): Frame {
  return { role, waiting: [], item: { start, colons: 0, equals: 0 }, hasClauses: false };
}

function roleOfBracket(tokens: readonly Token[], index: number): Frame["role"] {
  const [bracket, previous] = [tokens[index]?.kind, tokens[index - 1]];
  if (bracket === "{") return "braces";
  if (tokens[index - 2]?.kind === "def") return "parameters";
  if (!previous || !(endsValue(previous.kind) || previous.kind === "load")) return "display";
  return bracket === "(" ? "arguments" : "subscript";
}

/** Returns whether the token ends the frame. */
function checkToken(tokens: readonly Token[], index: number, frame: Frame): boolean {
  const { role, waiting, item } = frame;
  const kind = tokens[index]?.kind ?? "";
  const waiter = tokens[waiting.at(-1) ?? -1]?.kind;
  const isStatement = role === "statement" || role === "header";
  const isEnd = isClosing(kind) || kind === "newline" || kind === ";";
  const refuse = (cause?: string): Error => unexpected(tokens, index, cause);
  if (waiter && PARTNERS[waiter] === kind) {
    waiting.pop();
    return false;
  }
  if ((waiter === "lambda" && (kind === "," || kind === "=")) || (waiter === "for" && kind === ",")) return false;
  if (isEnd || kind === "," || kind === ":" || kind === "for" || ASSIGNMENT_OPERATORS.has(kind)) {
    if (waiter === "if")
      throw unexpected(tokens, waiting.at(-1) ?? index, "A conditional expression needs both `if` and `else`.");
    if (waiter === "for") throw refuse("This `for` needs `in` after its loop variables.");
    if (waiter === "lambda") throw refuse("A `:` is missing here, to finish the `lambda`.");
  }
  const isAfterProduct = tokens[index - 1]?.kind === "*" && endsValue(tokens[index - 2]?.kind);
  if (isAfterProduct && (isEnd || kind === "," || kind === ":")) throw refuse("A value is missing after `*`.");
  if (role === "subscript" && tokens[index - 1]?.kind === "[" && isEnd) throw refuse("An index is missing here.");
  if (tokens[index - 2]?.kind === "def" && kind !== "(") throw refuse("The name of a function needs `(` after it.");
  if (kind === "else") throw refuse("This `else` has no `if` before it.");
  if (kind === "->" && role !== "header") throw refuse();
  if ((kind === ";" && role !== "statement") || (kind === "newline" && role === "header"))
    throw refuse(role === "header" ? "A `:` is missing here, to end the first line of the block." : undefined);
  if (kind === ":" && (++item.colons > (MOST_COLONS[role] ?? 0) || frame.hasClauses || item.equals > 0)) {
    throw refuse(
      isStatement
        ? "Only `def`, `if`, `elif`, `else` and `for` take a `:`, and only parameters have annotations."
        : "A `:` is out of place here. Inside brackets it belongs to a dict entry or a slice.",
    );
  }
  if (ASSIGNMENT_OPERATORS.has(kind)) {
    const isFirst = ++item.equals === 1;
    const followsName = index === item.start + 1 && tokens[item.start]?.kind === "name";
    if (role === "statement" && !isFirst) throw refuse("A statement can hold only one assignment.");
    if (role === "header") throw refuse(`\`${kind}\` assigns, and cannot stand here. Compare with \`==\`.`);
    if (!isStatement && !(kind === "=" && isFirst && (role === "parameters" || (role === "arguments" && followsName))))
      throw refuse("`=` can only follow the name of an argument here. A dict entry is `key: value`.");
  }
  if (role === "braces" && (isEnd || kind === ",") && index > item.start) {
    frame.isDict ??= item.colons > 0;
    if (frame.isDict !== item.colons > 0)
      throw unexpected(tokens, item.start, "Each entry of a dict must be `key: value`. Check the colons here.");
  }
  if (kind === "for" && !(role === "header" && index === item.start)) {
    if (isStatement || role === "subscript" || (!frame.hasClauses && tokens[item.start - 1]?.kind === ","))
      throw refuse("A `for` can only start a statement, or follow the one item of a comprehension.");
    frame.hasClauses = true;
  }
  if (kind === "," && frame.hasClauses) throw refuse("Put the tuple before this comma in parentheses.");
  if (kind === "," && !isStatement) frame.item = { start: index + 1, colons: 0, equals: 0 };
  if (kind === "for" || kind === "lambda" || (kind === "if" && !frame.hasClauses)) waiting.push(index);
  return isEnd || (kind === ":" && role === "header");
}
