import type { EvaluatedCheck } from "../findings/categories.js";
import { ProgramError, suggesting } from "./errors.js";
import type { Binder, Binding, Mismatch } from "./signature.js";
import { textOf } from "./values/make.js";
import type { CallArguments, Entry, Str, Value } from "./values/value.js";

export type BoundCall = Binding<Value, Entry<Str>>;

export function mismatchError(
  binder: Binder,
  { values }: BoundCall,
  mismatch: Mismatch<Value, Entry<Str>>,
  category: EvaluatedCheck,
): ProgramError {
  const culprit = mismatch.kind === "surplus" ? undefined : mismatch.keyword.key;
  const hint =
    mismatch.kind === "unknown"
      ? suggesting(textOf(mismatch.keyword.key.value), () => binder.keywordsLeft(values).map(textOf))
      : undefined;
  return new ProgramError(textOf(binder.describe(mismatch)), { category, culprit, hint });
}

/** Pairs arguments with parameters. @throws ProgramError if they do not fit. */
export function bindCall(binder: Binder, args: CallArguments, category: EvaluatedCheck): BoundCall {
  const bound = binder.bind(args.positional, args.keywords);
  const mismatch = bound.mismatches[0];
  if (mismatch) throw mismatchError(binder, bound, mismatch, category);
  const missing = (args.unknownPositional ?? args.unknownKeywords) ? [] : binder.missingFrom(bound.values);
  if (missing.length > 0) throw new ProgramError(textOf(binder.describeMissing(missing)), { category });
  return bound;
}
