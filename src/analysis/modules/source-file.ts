import { catching } from "../../base/catching.js";
import { deriveAfresh } from "../../base/derive.js";
import { digest } from "../../base/digest.js";
import type { Content } from "../../files/file-system.js";
import { evaluatePackage, type PackageDefinition } from "../../lucicfg/package/definition.js";
import { Program } from "../../starlark/program.js";
import { codeText } from "../../syntax/code-text.js";
import { TooLargeError } from "../../syntax/limits.js";
import { parse, type Parsed } from "../../syntax/parse/parse.js";
import type { Outline } from "../../syntax/parse/tree-sitter/outline.js";
import { storedOutline } from "../../syntax/parse/tree-sitter/stored-outline.js";
import { StarlarkSyntaxError } from "../../syntax/syntax-error.js";
import { Source } from "../../syntax/text/source.js";
import type { Module } from "../../syntax/tree.js";
import { type ModuleSummary, summarize } from "./summary.js";

/** One file with one content. Its text, tree and code are each made when they are first needed. */
export class SourceFile {
  /** Set for a file that others need, since an edit to any of those has it parsed again. */
  derive = deriveAfresh;
  private knownDigest: string | undefined;
  private knownCodeDigest: string | undefined;
  private knownSummary: ModuleSummary | undefined;
  private knownPackage: PackageDefinition | undefined;
  private made: { source?: Source; tree?: Module | StarlarkSyntaxError | TooLargeError; program?: Program } = {};

  constructor(
    readonly path: string,
    readonly content: Content,
  ) {}

  get digest(): string {
    return (this.knownDigest ??= digest(this.content));
  }

  /** The same while only comments and layout change. Undefined if it does not parse. */
  get codeDigest(): string | undefined {
    const parsed = this.knownCodeDigest ? undefined : this.parsed;
    return (this.knownCodeDigest ??= parsed && digest(codeText(parsed)));
  }

  get source(): Source {
    return (this.made.source ??= Source.of(this.content));
  }

  /** The tree, or why there is none. */
  get tree(): Module | StarlarkSyntaxError | TooLargeError {
    const outlineOf = (make: () => Outline): Outline => storedOutline(this.path, this.content, make, this.derive);
    return (this.made.tree ??= catching(TooLargeError, () =>
      catching(StarlarkSyntaxError, () => parse(this.source, outlineOf)),
    ));
  }

  get parsed(): Parsed | undefined {
    const { source, tree } = this;
    return tree instanceof Error ? undefined : { source, module: tree };
  }

  get summary(): ModuleSummary | undefined {
    const parsed = this.knownSummary ? undefined : this.parsed;
    return (this.knownSummary ??= parsed && summarize(parsed.source, parsed.module));
  }

  /** What it defines if it is run as a `PACKAGE.star`. */
  get package(): PackageDefinition | undefined {
    const program = this.knownPackage ? undefined : this.program(false);
    return (this.knownPackage ??= program && evaluatePackage(program));
  }

  /** What to tell the user if parsing has been tried, and the file is too large for it. */
  get whyTooLarge(): string | undefined {
    return this.made.tree instanceof TooLargeError ? this.made.tree.message : undefined;
  }

  /** @param willRunAgain Otherwise it is not kept, so that the code of its top level is freed as soon as it has run. */
  program(isForeign: boolean, willRunAgain = false): Program | undefined {
    const { made, parsed, path: file } = this;
    if (made.program?.text.isForeign === isForeign) return made.program;
    const program = parsed && new Program({ file, source: parsed.source, isForeign }, parsed.module);
    if (willRunAgain) made.program = program;
    return program;
  }

  has(content: Content): boolean {
    const own = this.content;
    return typeof own === "string" || typeof content === "string"
      ? own === content
      : Buffer.compare(own, content) === 0;
  }

  /** Lets go of all that is large. It is made again if it is needed again. */
  release(): void {
    this.made = {};
  }
}

/** The latest content of each file, for a process that looks at the same project again and again. */
export type KeptFiles = Map<string, SourceFile>;
