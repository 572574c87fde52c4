import type { FileSystem } from "../analysis/file-system.js";
import { Source } from "../syntax/source.js";
import type { Span } from "../syntax/tree.js";
import { messageOf } from "../analysis/wording.js";

/** A text from a configuration file, and where it stands. */
export interface Item {
  readonly value: string;
  readonly span: Span;
  readonly file: ConfigFile;
}

/** Something to say about a place in a configuration file. */
export interface Remark {
  readonly file: ConfigFile;
  readonly span: Span;
  readonly message: string;
}

export class ConfigError extends Error implements Remark {
  constructor(
    readonly file: ConfigFile,
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

export const START: Span = { start: 0, end: 0 };

export class ConfigFile {
  constructor(
    readonly path: string,
    readonly source: Source,
  ) {}

  /** @throws ConfigError if it cannot be read or is not text. */
  static read(files: Pick<FileSystem, "read">, path: string): ConfigFile {
    let content: string | Uint8Array;
    try {
      content = files.read(path);
    } catch (error) {
      throw new ConfigFile(path, Source.of("")).error(START, messageOf(error));
    }
    return ConfigFile.of(path, content);
  }

  static of(path: string, content: string | Uint8Array): ConfigFile {
    const file = new ConfigFile(path, Source.of(content));
    const { flaw } = file.source;
    if (flaw) throw file.error({ start: flaw.offset, end: flaw.offset }, flaw.message);
    return file;
  }

  item(value: string, { start, end }: Span): Item {
    return { value, span: { start, end }, file: this };
  }

  error(span: Span, message: string): ConfigError {
    return new ConfigError(this, span, message);
  }

  /** An error for text that does not parse. It names a conflict marker or a stray character if that is the cause. */
  syntaxError(span: Span, message: string): ConfigError {
    const { text } = this.source;
    const marker = /^<{7}(?: |$)/m.exec(text);
    if (marker)
      return this.error({ start: marker.index, end: marker.index + 7 }, "This is a conflict marker. Finish the merge.");
    const rest = text.slice(span.start, this.source.lineEnd(this.source.lineAt(span.start))).slice(0, 1000);
    const bare = rest.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*/g, (skipped) => " ".repeat(skipped.length));
    const stray = /[^\t -~]/u.exec(bare);
    if (!stray) return this.error(span, message);
    const code = (stray[0].codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    const start = span.start + stray.index;
    return this.error(
      { start, end: start + stray[0].length },
      `The character U+${code} cannot stand here. Use plain quotes and spaces.`,
    );
  }
}
