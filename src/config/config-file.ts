import { type Derive, deriveAfresh } from "../base/derive.js";
import { ExpectedError } from "../base/expected-error.js";
import { messageOf } from "../base/wording.js";
import type { Content, FileSystem } from "../files/file-system.js";
import { excerptOf } from "../findings/excerpt.js";
import { type Finding, rangeOf, spanOf } from "../findings/finding.js";
import { checkListFault } from "../lint/check-list.js";
import { Source } from "../syntax/text/source.js";
import type { Span } from "../syntax/tree.js";

/** A text from a configuration file, and where it stands. */
export interface Item {
  readonly value: string;
  readonly span: Span;
  readonly file: ConfigFile;
}

/** A configuration file is wrong, so the files that it governs must not be touched. */
export class ConfigError extends ExpectedError {
  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

export const START: Span = { start: 0, end: 0 };

export class ConfigFile {
  constructor(
    readonly path: string,
    readonly source: Source,
    private readonly derive: Derive = deriveAfresh,
  ) {}

  /** @throws ConfigError if it cannot be read or is not text. */
  static read(files: Pick<FileSystem, "read">, path: string, derive?: Derive): ConfigFile {
    let content: Content;
    try {
      content = files.read(path);
    } catch (error) {
      throw new ConfigFile(path, Source.of("")).error(START, messageOf(error));
    }
    return ConfigFile.of(path, content, derive);
  }

  static of(path: string, content: Content, derive?: Derive): ConfigFile {
    const file = new ConfigFile(path, Source.of(content), derive);
    const { flaw } = file.source;
    if (flaw) throw file.error({ start: flaw.offset, end: flaw.offset }, flaw.message);
    return file;
  }

  /** What a parser makes of this text. It may come from an earlier run, so it must be data that JSON keeps. */
  parsed<Data>(parse: () => Data): Data {
    return this.derive("configuration", this.path, this.source.text, parse);
  }

  item(value: string, { start, end }: Span): Item {
    return { value, span: { start, end }, file: this };
  }

  error(span: Span, message: string): ConfigError {
    return new ConfigError({ ...this.warning(span, message), actionable: true });
  }

  warning(span: Span, message: string, category: "config" | "linter" = "config"): Finding {
    const range = rangeOf(this.source, span);
    const excerpt = excerptOf(this.source, spanOf(range));
    return { file: this.path, category, message, actionable: false, ...range, excerpt };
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

/** The items of a check list. @throws ConfigError if they do not form one. */
export function wellFormed(checks: readonly Item[]): readonly Item[] {
  const fault = checkListFault(checks.map(({ value }) => value));
  const item = fault && checks[fault.index];
  if (item) throw item.file.error(item.span, fault.message);
  return checks;
}
