// What completion offers.

import type { Edit } from "../findings/finding.js";
import type { Span } from "../syntax/tree.js";
import { describeEntity, type Description } from "./descriptions.js";
import type { Entity, Names } from "./names.js";
import { factsOf } from "./predeclared.js";

export interface Suggested {
  readonly label: string;
  readonly kind:
    "function" | "variable" | "member" | "namespace" | "parameter" | "keyword" | "file" | "directory" | "declared";
  /** What is inserted, if that is not the label. */
  readonly text?: string;
  readonly detail?: string | undefined;
  readonly description?: Description | undefined;
  readonly isDeprecated?: boolean | undefined;
  /** The `load` that it needs. */
  readonly load?: Edit;
}

/** The suggestions are in order, the likeliest first. Each replaces the span. */
export interface Completions extends Span {
  readonly items: readonly Suggested[];
  /** Where the word or string ends that goes on after the span. */
  readonly replaceEnd: number;
  /** Whether a function is wanted as a value here, and not to be called. */
  readonly wantsFunction?: boolean;
  /** Whether typing on would bring further suggestions. */
  readonly isIncomplete?: boolean;
}

export function suggestionFor(names: Names, label: string, entity: Entity): Suggested {
  const meaning = names.meaningOfEntity(entity);
  const entry = meaning?.kind === "predeclared" ? meaning.api.get(meaning.name) : undefined;
  const facts = meaning?.kind === "predeclared" ? factsOf(meaning) : undefined;
  const isFunction = meaning?.kind === "function" || !!facts?.signature;
  const kind = isFunction
    ? "function"
    : entry?.kind === "namespace"
      ? "namespace"
      : entity.kind === "variable"
        ? "variable"
        : "member";
  return {
    label,
    kind,
    description: describeEntity(names, entity),
    isDeprecated: facts?.deprecated !== undefined,
  };
}
