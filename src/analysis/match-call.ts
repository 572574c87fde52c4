// Pairs the arguments that a call has in the text with the parameters of a function.

import { didYouMean, Speller, type Suggestion } from "../base/suggest.js";
import type { Binder } from "../starlark/signature.js";
import { itemAt } from "../starlark/values/indexing.js";
import { hasStarArgument, isPositional } from "../syntax/shapes.js";
import type { Call, Expression, Name, Span } from "../syntax/tree.js";

export interface PassedArgument {
  readonly keyword: Name | undefined;
  readonly value: Expression;
}

/** An argument that the function cannot take. */
export interface WrittenMismatch {
  readonly span: Span;
  readonly message: string;
  /** The keyword that was probably meant. */
  readonly suggestion?: Suggestion | undefined;
}

export interface Match {
  /** By the name of their parameter. */
  readonly passed: ReadonlyMap<string, PassedArgument>;
  readonly mismatches: readonly WrittenMismatch[];
  /** The required parameters that certainly get no value. */
  readonly missing: readonly string[];
}

export function matchCall(call: Call, binder: Binder): Match {
  const positional = call.args.filter(isPositional).map((value): PassedArgument => ({ keyword: undefined, value }));
  const named = call.args
    .filter((each) => each.kind === "KeywordArgument")
    .map((value) => ({ key: { value: value.keyword.name }, value }));
  const { values, mismatches } = binder.bind<PassedArgument, (typeof named)[number]>(positional, named);
  const passed = new Map<string, PassedArgument>();
  values.forEach((value, index) => value && passed.set(itemAt(binder.names, index), value));
  let speller: Speller | undefined;
  return {
    passed,
    mismatches: mismatches.map((mismatch) => {
      const message = binder.describe(mismatch);
      if (mismatch.kind === "surplus") return { span: mismatch.item.value, message };
      const { keyword } = mismatch.keyword.value;
      const suggestion =
        mismatch.kind === "unknown"
          ? (speller ??= new Speller(binder.keywordsLeft(values))).suggest(keyword.name)
          : undefined;
      return { span: keyword, message: message + didYouMean(suggestion), suggestion };
    }),
    missing: hasStarArgument(call) ? [] : binder.missingFrom(values),
  };
}
