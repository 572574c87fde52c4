import type { FileFacts } from "../analysis/file-facts.js";
import type { Category } from "../findings/categories.js";
import type { JudgedRun } from "../lucicfg/advice.js";
import type { Span } from "../syntax/tree.js";
import type { Documentation, PluginDeclaration, PluginProject, Reporter, Visitor } from "./check-interface.js";
import type { ModuleUsage } from "./merge.js";
import type { Directive } from "./suppression.js";

/** The file that a built-in check looks at. */
export interface CheckedFile extends Reporter {
  readonly facts: FileFacts;
  /** For a check with `needsUsage`. Undefined where evaluation cannot tell. */
  readonly usage: ModuleUsage | undefined;
  /** Whether a comment hides this check's findings that start here. */
  readonly isSilenced: (span: Span) => boolean;
  readonly hasDirectives: boolean;
  /**
   * Keeps a comment that silences this check here from being called unused: lucicfg has a false finding here, or the
   * check could not look.
   */
  readonly markSuppressionsUsed: (span: Span) => void;
  /** Whether a check runs on this file. */
  readonly runs: (checkName: string) => boolean;
  /** Every name that a check list accepts. */
  readonly checkNames: ReadonlySet<string>;
  /** The suppression comments that have hidden nothing from the other checks. */
  readonly idleDirectives: () => readonly Directive[];
}

export interface FixDescription {
  /** `both`: it depends on the finding. Undefined for a plugin, which does not declare it. */
  readonly safety: "safe" | "unsafe" | "both" | undefined;
  readonly does: string;
  /** For an editor's menu, from the text that the finding marks and the text that the fix puts in. */
  readonly title?: (marked: string, inserted: string) => string;
}

export interface Check extends Documentation {
  readonly name: Category;
  /** `lucicfg`: it has this check too. A check list can name the next three as groups. */
  readonly group: "lucicfg" | "semantic" | "validate" | "suspicious" | "plugin";
  /** What the base `default` does with it. Advice is shown, but fails no run. */
  readonly default: "on" | "off" | "advice";
  readonly fix?: FixDescription | undefined;
  /** Where one of these checks has a finding, this one has none. */
  readonly defersTo?: readonly Check[];
  /** It judges what the other checks have done, so it finishes after them. */
  readonly finishesLast?: boolean;
  /** Its findings can change when another file does. That is assumed for all checks outside the group `lucicfg`. */
  readonly readsOtherFiles?: boolean;
  /** Which files it runs on, if not on all. */
  readonly applies?: (file: Pick<FileFacts, "environment">) => boolean;
  /** Starlark refuses a file with such a finding before it runs any of it, so evaluation asks for these findings. */
  readonly refusesFile?: boolean;
  /** It needs the project to be run. Its findings also come from the API's schemas applied to literal arguments. */
  readonly isEvaluated?: boolean;
  /** What its group and `all` do with it, if they do not make it fail a run. */
  readonly inGroup?: "advice" | "off";
  readonly needsUsage?: boolean;
  /** Judges the run of an entry script when that has ended. */
  readonly judge?: (run: JudgedRun) => void;
  /** For a plugin: judges all that an entry script has declared. */
  readonly project?: ((project: PluginProject) => void) | undefined;
  /** For a plugin: judges each thing that evaluation has seen declared. */
  readonly declaration?: ((declaration: PluginDeclaration) => void) | undefined;
  readonly visit?: (file: CheckedFile) => Visitor;
  /** For a plugin: its functions that are no hook. */
  readonly unknownHooks?: readonly string[];
  /** For a plugin: what has gone wrong since its hooks returned. */
  readonly lateFault?: () => string | undefined;
}

export function defineCheck(check: Check): Check {
  return check;
}
