/** Phrases are ASCII. Gathering them as bytes is much quicker than joining thousands of tiny strings. */
let bytes = Buffer.allocUnsafe(1 << 14);

/** Collects the phrases of a mask. One can open inside another; they are listed in the order in which they open. */
export class PhraseWriter {
  readonly all: string[] = [];
  /** For each open phrase, its place in `all` and where its bytes start. */
  private readonly indexes: number[] = [];
  private readonly starts: number[] = [];
  private end = 0;

  get isOpen(): boolean {
    return this.indexes.length > 0;
  }

  /** The place in `all` of the phrase that is being written, or else of the next. */
  get index(): number {
    return this.indexes.at(-1) ?? this.all.length;
  }

  /** How much of that phrase has been written. */
  get length(): number {
    return this.end - (this.starts.at(-1) ?? 0);
  }

  open(text: string): void {
    this.indexes.push(this.all.push("") - 1);
    this.starts.push(this.end);
    this.write(text);
  }

  write(text: string): void {
    if (this.end + text.length > bytes.length) bytes = Buffer.concat([bytes], 2 * bytes.length);
    for (let at = 0; at < text.length; at++) bytes[this.end++] = text.charCodeAt(at);
  }

  close(text: string): void {
    this.write(text);
    const start = this.starts.pop() ?? 0;
    this.all[this.indexes.pop() ?? 0] = bytes.toString("latin1", start, this.end);
    this.end = start;
  }
}
