// What built-in checks and plugins have in common. Plugins rely on all of it, so it has to keep working.
import type { Edit } from "../findings/finding.js";
import type { PlainData } from "../lucicfg/plain-data.js";
import type { Expression, NodeKind, NodesByKind, Span } from "../syntax/tree.js";

export interface ReportOptions {
  /** Edits that fix the finding and keep behaviour. `--fix` applies them. */
  readonly safeFix?: readonly Edit[] | undefined;
  /** Edits that fix the finding but could change behaviour. They need `--unsafe-fixes`. */
  readonly unsafeFix?: readonly Edit[] | undefined;
  /** Apply the fix even if it brings a new finding, as a migration does that changes calls before their function. */
  readonly force?: boolean;
  /** The finding is shown, but never fails a run. */
  readonly advice?: boolean;
}

/** A handler for each kind of node of interest, and `done` for after the last node. */
export type Visitor = { readonly [Kind in NodeKind]?: (node: NodesByKind[Kind]) => void } & {
  readonly done?: () => void;
};

export interface Example {
  readonly bad: string;
  readonly good: string;
  /** Other files that the example needs, by path. */
  readonly files?: Readonly<Record<string, string>>;
}

export interface Reporter {
  /** The source text of a node or other span. */
  readonly text: (span: Span) => string;
  readonly report: (span: Span, message: string, options?: ReportOptions) => void;
}

export interface Documentation {
  /** Lower case with hyphens. It is the category of the findings. */
  readonly name: string;
  /** What it finds, in one sentence. */
  readonly summary: string;
  /** Why that matters. */
  readonly why: string;
  readonly example: Example;
}

export interface PluginFile extends Reporter {
  /** Absolute. */
  readonly path: string;
  /** The dotted name of the part of lucicfg's API that an expression stands for, through aliases and loads. */
  readonly apiName: (expression: Expression) => string | undefined;
}

export interface PluginDeclaration {
  /** One of luci's rules, such as `luci.builder`, or a kind of node of the project's own. */
  readonly rule: string;
  /** For a builder, `bucket/name`. */
  readonly name: string;
  /** After defaults. One that is `None`, or an empty list or dict, is left out. */
  readonly arguments: Readonly<Record<string, PlainData | undefined>>;
  /** Puts a finding at the declaration, or where one of its arguments was written. */
  readonly report: (message: string, argument?: string) => void;
}

export interface PluginProject {
  /** All that one entry script declares, in order. */
  readonly declarations: readonly PluginDeclaration[];
  /** False if evaluation has met a mistake or lost track, so that some may be missing. */
  readonly isComplete: boolean;
}

export interface PluginCheck
  extends Pick<Documentation, "name" | "summary">, Partial<Pick<Documentation, "why" | "example">> {
  /** What its fix does, if it has one. */
  readonly fix?: string | undefined;
  /** A check has at least one of the three hooks. This one is called for each file. */
  readonly visit?: (file: PluginFile) => Visitor;
  /** Called for each thing that evaluation has seen declared. */
  readonly declaration?: (declaration: PluginDeclaration) => void;
  /** Called once for each entry script, for rules about several declarations. */
  readonly project?: (project: PluginProject) => void;
}
