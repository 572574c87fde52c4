import { isUtf8 } from "node:buffer";
import { countBelow } from "../../base/order.js";

export interface Position {
  /** From 1. */
  readonly line: number;
  /** From 1, in code points. */
  readonly column: number;
  /** From 0, in bytes of the file as stored. */
  readonly offset: number;
}

export interface Flaw {
  readonly offset: number;
  readonly message: string;
}

type Encoding = "UTF-8" | "UTF-16";

/** The text of a file as Starlark reads it, with LF line ends and no byte order mark, and the way back to its bytes. */
export class Source {
  readonly text: string;
  /** The decoded text with its original line ends and byte order mark. */
  readonly stored: string;
  readonly encoding: Encoding;
  /** Set if the content is not text. `text` is then good only up to that place. */
  readonly flaw: Flaw | undefined;
  private lineStartsCache: number[] | undefined = undefined;
  private offsetsCache: OffsetTables | undefined = undefined;

  private constructor(stored: string, encoding: Encoding, flawIndex = -1, message = "") {
    this.stored = stored;
    this.encoding = encoding;
    this.text = normalize(stored);
    this.flaw = flawIndex < 0 ? undefined : { offset: normalize(stored.slice(0, flawIndex)).length, message };
  }

  static of(content: string | Uint8Array): Source {
    if (typeof content === "string") return Source.fromText(content, "UTF-8");
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
    const mark = bytes.toString("hex", 0, 4);
    if (mark === "fffe0000" || mark === "0000feff") {
      return new Source("", "UTF-8", 0, "The file is UTF-32. Save it as UTF-8.");
    }
    if (mark.startsWith("fffe") || mark.startsWith("feff")) return Source.fromUtf16(bytes);
    const text = bytes.toString("utf8");
    if (bytes[0] === 0 || bytes[1] === 0) {
      const message = "The file is binary, or UTF-16 without a byte order mark. Save it as UTF-8.";
      return new Source(text, "UTF-8", 0, message);
    }
    if (isUtf8(bytes)) return new Source(text, "UTF-8");
    const { index, byte } = firstBadByte(bytes, text);
    const message = `Byte 0x${byte} is not UTF-8; the file may use a legacy code page. Save it as UTF-8.`;
    return new Source(text, "UTF-8", index, message);
  }

  private static fromText(text: string, encoding: Encoding): Source {
    const index = text.isWellFormed() ? -1 : text.search(/\p{Surrogate}/u);
    return new Source(text, encoding, index, "Half of a UTF-16 surrogate pair stands here. Retype the character.");
  }

  private static fromUtf16(bytes: Buffer): Source {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    const text = (bytes[0] === 0xfe ? units.swap16() : units).toString("utf16le");
    if (units.length === bytes.length) return Source.fromText(text, "UTF-16");
    return new Source(text, "UTF-16", text.length, "The UTF-16 text ends in the middle of a character.");
  }

  /** Whether the file is stored as UTF-8 with LF line ends and no byte order mark. */
  get isPlain(): boolean {
    return this.stored === this.text;
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  lineAt(offset: number): number {
    return countBelow(this.lineStarts, offset + 1);
  }

  lineStart(line: number): number {
    return this.lineStarts[line - 1] ?? this.text.length;
  }

  /** The offset of the line feed that ends the line, or the end of the text. */
  lineEnd(line: number): number {
    return (this.lineStarts[line] ?? this.text.length + 1) - 1;
  }

  locate(offset: number): Position {
    const { crlf, astral, wide, extraBytes } = (this.offsetsCache ??= offsetTables(this.stored, this.text));
    const line = this.lineAt(offset);
    const lineStart = this.lineStart(line);
    const column = offset - lineStart - (countBelow(astral, offset) - countBelow(astral, lineStart)) + 1;
    const units = offset + countBelow(crlf, offset);
    if (this.encoding === "UTF-16") return { line, column, offset: 2 + 2 * units };
    const mark = this.stored.startsWith(BYTE_ORDER_MARK) ? 3 : 0;
    return { line, column, offset: mark + units + (extraBytes[countBelow(wide, offset)] ?? 0) };
  }

  private get lineStarts(): number[] {
    if (!this.lineStartsCache) {
      this.lineStartsCache = [0];
      for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) {
        this.lineStartsCache.push(at + 1);
      }
    }
    return this.lineStartsCache;
  }
}

const BYTE_ORDER_MARK = "\ufeff";

function normalize(stored: string): string {
  const text = stored.startsWith(BYTE_ORDER_MARK) ? stored.slice(1) : stored;
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Finds the first U+FFFD that decoding made up, as opposed to one that the file holds. */
function firstBadByte(bytes: Buffer, decoded: string): { index: number; byte: string } {
  let index = 0;
  let offset = 0;
  for (;;) {
    const next = decoded.indexOf("\ufffd", index);
    offset += Buffer.byteLength(decoded.slice(index, next));
    if (bytes.toString("hex", offset, offset + 3) !== "efbfbd") {
      return { index: next, byte: bytes.toString("hex", offset, offset + 1).toUpperCase() };
    }
    index = next + 1;
    offset += 3;
  }
}

/** Sorted offsets of the places where units of `text`, code points and stored bytes drift apart. */
interface OffsetTables {
  readonly crlf: number[];
  readonly astral: number[];
  readonly wide: number[];
  /** `extraBytes[n]`: how many bytes beyond one each the first n units in `wide` take in UTF-8. */
  readonly extraBytes: number[];
}

function offsetTables(stored: string, text: string): OffsetTables {
  const tables: OffsetTables = { crlf: [], astral: [], wide: [], extraBytes: [0] };
  const mark = stored.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
  for (let at = stored.indexOf("\r\n"); at >= 0; at = stored.indexOf("\r\n", at + 2)) {
    tables.crlf.push(at - mark - tables.crlf.length);
  }
  if (Buffer.byteLength(text) === text.length) return tables;
  let extra = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < 0x80) continue;
    const isSurrogate = unit >= 0xd800 && unit <= 0xdfff;
    if (isSurrogate && unit < 0xdc00) tables.astral.push(at);
    extra += unit < 0x800 || isSurrogate ? 1 : 2;
    tables.wide.push(at);
    tables.extraBytes.push(extra);
  }
  return tables;
}
