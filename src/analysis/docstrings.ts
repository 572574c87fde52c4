import { ESCAPE, escapeBytes, isBytes, stringParts } from "../syntax/strings.js";
import type { Source } from "../syntax/text/source.js";
import type { Block, Def, Span, StringLiteral } from "../syntax/tree.js";
import { blocksOf } from "../syntax/walk.js";

/** The first statement of a file or function, if it is one string literal. */
export function docstringOf(body: Block): StringLiteral | undefined {
  const [first] = body.statements;
  const literal = first?.kind === "ExpressionStatement" ? first.expression : undefined;
  return literal?.kind === "String" && !isBytes(literal) ? literal : undefined;
}

const DOCUMENTED_FROM = 5;

/** Public top-level functions need a docstring from five statements on. */
export function needsDocumentation(def: Def, source: Source): boolean {
  const isTopLevel = def.start === 0 || source.text[def.start - 1] === "\n";
  return isTopLevel && !def.name.name.startsWith("_") && sizeOf(def.body) >= DOCUMENTED_FROM;
}

/** Each `elif` and each comment group counts as a statement; the body of a nested function does not count. */
function sizeOf(block: Block): number {
  let size = 0;
  for (const entry of block.entries) {
    size += entry.kind === "If" ? entry.branches.filter((branch) => branch.condition).length : 1;
    if (entry.kind !== "Def") for (const inner of blocksOf(entry)) size += sizeOf(inner);
  }
  return size;
}

export interface FunctionDocstring {
  readonly literal: StringLiteral;
  /** The decoded lines, without trailing spaces. */
  readonly lines: readonly string[];
  /** The last place of each heading, such as `Returns:`. */
  readonly headings: ReadonlyMap<string, Span>;
  /** The name in each entry under `Args:`, stars included. */
  readonly entries: ReadonlyMap<string, Span>;
}

const HEADING = /^(?:Args|Arguments|Returns|Deprecated):$/;

/** The name in a line such as `name (type): text`. */
function entryNameIn(line: string): string | undefined {
  return /^(\*{0,2}[\p{L}\p{M}\p{N}_]*)(?: *\([\w ,<>[\]]+\))?:/u.exec(line)?.[1];
}

export function readDocstring(def: Def, source: Source): FunctionDocstring | undefined {
  const literal = docstringOf(def.body);
  if (!literal) return undefined;
  const lineStart = source.text.lastIndexOf("\n", literal.start) + 1;
  const margin = Array.from(source.text.slice(lineStart, literal.start)).length;
  const { value, offsetOf } = decode(literal);
  const lines: string[] = [];
  const headings = new Map<string, Span>();
  const entries = new Map<string, Span>();
  let inArguments = false;
  let entryIndent = Infinity;
  let index = 0;
  for (const whole of value.split("\n")) {
    const line = trimEnd(trimEnd(whole, "\r"), " ");
    const indent = Math.max(0, line.search(/[^ ]/));
    const text = line.slice(indent);
    const spanOf = (length: number): Span => ({
      start: offsetOf(index + indent),
      end: offsetOf(index + indent + length),
    });
    if (indent === margin && HEADING.test(text)) {
      headings.set(text, spanOf(text.length));
      inArguments = text.startsWith("Arg");
    } else if (inArguments && text !== "") {
      inArguments = indent > margin;
      const name = inArguments && indent <= entryIndent ? entryNameIn(text) : undefined;
      if (name !== undefined && (isAscii(name) || parameterLabels(def).includes(name))) {
        entries.set(name, spanOf(name.length));
        entryIndent = indent;
      }
    }
    lines.push(line);
    index += whole.length + 1;
  }
  return { literal, lines, headings, entries };
}

/** lucicfg's linter reads only ASCII names as entries. */
export function isAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

/** The parameters as a docstring must name them: `name`, `*args`, `**kwargs`. */
export function parameterLabels(def: Def): string[] {
  return def.parameters.flatMap(({ stars, name }) => (name ? [stars + name.name] : []));
}

function trimEnd(text: string, character: string): string {
  let end = text.length;
  while (text[end - 1] === character) end--;
  return text.slice(0, end);
}

/** The value of a literal, and the source offset of each place in it. */
function decode(literal: StringLiteral): { value: string; offsetOf: (index: number) => number } {
  const { prefix, quote, body } = stringParts(literal);
  const bodyStart = literal.start + prefix.length + quote.length;
  if (prefix === "r" || !body.includes("\\")) return { value: body, offsetOf: (index) => bodyStart + index };
  const offsets: number[] = [];
  let copied = 0;
  const value = body.replace(ESCAPE, (escape: string, at: number) => {
    const bytes = escapeBytes(escape);
    const text = bytes === escape ? escape : Buffer.from(bytes, "latin1").toString();
    while (copied < at) offsets.push(copied++);
    for (let unit = 0; unit < text.length; unit++) offsets.push(at);
    copied += escape.length;
    return text;
  });
  return { value, offsetOf: (index) => bodyStart + (offsets[index] ?? copied + index - offsets.length) };
}
