import { didYouMean, Speller, type Suggestion } from "../base/suggest.js";
import { count } from "../base/wording.js";
import { hasStarArgument, isPositional } from "../syntax/shapes.js";
import type { Call, Expression, Name, Parameter, Span } from "../syntax/tree.js";

/** The parameters of a function, in the form of `luci-api.json`. */
export interface Signature {
  /** Those that may be positional. */
  readonly params?: readonly string[];
  readonly kwonly?: readonly string[];
  /** Those of `params` that cannot be given by name. */
  readonly posonly?: readonly string[];
  readonly required?: readonly string[];
  readonly varargs?: boolean;
  readonly kwargs?: boolean;
}

export function signatureOf(parameters: readonly Parameter[]): Signature {
  const starAt = parameters.findIndex(({ stars }) => stars === "*");
  const names = (some: readonly Parameter[]): string[] =>
    some.flatMap(({ stars, name }) => (name && !stars ? [name.name] : []));
  return {
    params: names(starAt < 0 ? parameters : parameters.slice(0, starAt)),
    kwonly: names(starAt < 0 ? [] : parameters.slice(starAt)),
    required: names(parameters.filter(({ defaultValue }) => !defaultValue)),
    varargs: parameters[starAt]?.name !== undefined,
    kwargs: parameters.some(({ stars }) => stars === "**"),
  };
}

export interface PassedArgument {
  readonly keyword: Name | undefined;
  readonly value: Expression;
}

/** An argument that the function cannot take. */
export interface Mismatch {
  readonly span: Span;
  readonly message: string;
  /** The keyword that was probably meant. */
  readonly suggestion?: Suggestion | undefined;
}

export interface Match {
  /** By the name of their parameter, in the order of the call. */
  readonly passed: ReadonlyMap<string, PassedArgument>;
  readonly mismatches: readonly Mismatch[];
  /** The required parameters that certainly get no value. */
  readonly missing: readonly string[];
}

/** Pairs the arguments of a call with the parameters of the function called `name`. */
export function matchCall(call: Call, name: string, signature: Signature): Match {
  const { params = [], kwonly = [], posonly = [], required = [] } = signature;
  const passed = new Map<string, PassedArgument>();
  const mismatches: Mismatch[] = [];
  const unknown: Name[] = [];
  call.args.filter(isPositional).forEach((value, index) => {
    const parameter = params[index];
    if (parameter !== undefined) passed.set(parameter, { keyword: undefined, value });
    else if (index === params.length && !signature.varargs)
      mismatches.push({ span: value, message: tooManyPositionals(name, index) });
  });
  for (const argument of call.args) {
    if (argument.kind !== "KeywordArgument") continue;
    const { keyword } = argument;
    const earlier = passed.get(keyword.name);
    if (!params.includes(keyword.name) && !kwonly.includes(keyword.name)) {
      if (!signature.kwargs) unknown.push(keyword);
    } else if (earlier && !earlier.keyword) {
      mismatches.push({
        span: keyword,
        message: `\`${name}\` already gets \`${keyword.name}\` by position. Pass it once.`,
      });
    } else if (!earlier) {
      passed.set(keyword.name, argument);
      if (posonly.includes(keyword.name)) {
        mismatches.push({
          span: keyword,
          message: `\`${name}\` takes \`${keyword.name}\` only by position. Drop the keyword.`,
        });
      }
    }
  }
  let speller: Speller | undefined;
  for (const keyword of unknown) {
    speller ??= new Speller([...params, ...kwonly].filter((each) => !passed.has(each) && !posonly.includes(each)));
    const suggestion = speller.suggest(keyword.name);
    const message = `\`${name}\` has no parameter \`${keyword.name}\`.${didYouMean(suggestion)}`;
    mismatches.push({ span: keyword, message, suggestion });
  }
  return { passed, mismatches, missing: hasStarArgument(call) ? [] : required.filter((each) => !passed.has(each)) };
}

export function tooManyPositionals(name: string, limit: number): string {
  if (limit === 0) return `\`${name}\` takes no positional arguments. Pass this one by keyword.`;
  return `\`${name}\` takes at most ${count(limit, "positional argument")}. Remove this one or pass it by keyword.`;
}
