// `@stdlib//internal/validate.star`. Its functions are made from the types that check the arguments of the API.

import { floatFrom } from "../../starlark/builtins/conversions.js";
import { type Definition, given, OMITTED, signatureOfDefinition } from "../../starlark/builtins/define.js";
import { updateDict } from "../../starlark/builtins/table-methods.js";
import { ifKnown, ProgramError } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { Dict } from "../../starlark/values/collections.js";
import { compareValues, isTrue } from "../../starlark/values/compare.js";
import { asString, typeNameOf, wrongType } from "../../starlark/values/describe.js";
import { float, NONE, str, textIn, textOf } from "../../starlark/values/make.js";
import { binaryOperation } from "../../starlark/values/operators.js";
import { reprOf } from "../../starlark/values/print.js";
import type { Entry, Str, Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import { isSet } from "../parts.js";
import { stepPatterns } from "../rules/notifiable.js";
import { type Limit, matching, onText } from "../schema/limits.js";
import { hostName, isEmail, strings } from "../schema/shared-types.js";
import * as types from "../schema/types.js";
import type { Type } from "../schema/types.js";
import type { Script } from "../script.js";
import { Variable } from "../variables.js";
import { submatches } from "./helpers.js";
import { internalFunctions, type InternalModule } from "./module.js";
import { joinPath } from "./strutil.js";

/** The keywords of one call, such as `min`. One that is not passed is `None`. */
type Options = (name: string) => Value;

interface Validator {
  readonly about: string;
  /** Its parameters after `attr` and `val`. */
  readonly takes: string;
  /** Whether `required` is false by default, and then refuses an empty value, too. */
  readonly isOfCollection?: true;
  type(options: Options, thread: Thread): Type;
}

const USUAL = "default?, required?";
const FAULT = { category: "evaluation-error", by: "lucicfg" } as const;

function limit(must: string, accepts: (value: Value) => boolean): Limit {
  return { ...FAULT, judge: (value) => (ifKnown(() => accepts(value)) === false ? must : undefined) };
}

function bounds(least: Value, most: Value, { budget }: Thread): Limit[] {
  const bound = (edge: Value, word: string, sign: number): Limit[] =>
    edge.type === "NoneType" || edge.type === "unknown"
      ? []
      : [
          limit(
            `be at ${word} ${textOf(reprOf(edge, budget))}`,
            (value) => sign * compareValues(value, edge, budget) >= 0,
          ),
        ];
  return [...bound(least, "least", 1), ...bound(most, "most", -1)];
}

function stringType(options: Options, { budget }: Thread): Type {
  const pattern = options("regexp");
  const matches = limit(`match \`${textIn(pattern)}\``, (value) => submatches(pattern, value, budget).length > 0);
  return types.anyString(
    ...(isSet(options("allow_empty")) === false ? [types.NOT_EMPTY] : []),
    ...(isSet(pattern) ? [matches] : []),
  );
}

function durationType(options: Options, thread: Thread): Type {
  const precision = given(options("precision")) ?? new Duration(SECOND);
  const isWhole = (value: Value): boolean => !isTrue(binaryOperation("%", value, precision, thread));
  return types.plainType(
    "duration",
    "a duration, such as `30 * time.minute`",
    (value) => value instanceof Duration,
    ...bounds(given(options("min")) ?? new Duration(0n), options("max"), thread),
    limit(`be a multiple of ${ifKnown(() => reprOf(precision, thread.budget))}`, isWhole),
  );
}

const VALIDATORS: Readonly<Record<string, Validator>> = {
  string: { about: "a string", takes: `*, regexp?, allow_empty?, ${USUAL}`, type: stringType },
  int: {
    about: "an int",
    takes: `*, min?, max?, ${USUAL}`,
    type: (options, thread) => types.integer(...bounds(options("min"), options("max"), thread)),
  },
  float: {
    about: "a number",
    takes: `*, min?, max?, ${USUAL}`,
    type: (options, thread) =>
      types.converted(types.number(...bounds(options("min"), options("max"), thread)), (value) =>
        float(floatFrom(value)),
      ),
  },
  bool: { about: "any value, of which the truth counts", takes: `*, ${USUAL}`, type: () => types.flag },
  duration: { about: "a duration", takes: `*, precision?, min?, max?, ${USUAL}`, type: durationType },
  email: {
    about: "an email address",
    takes: `*, ${USUAL}`,
    type: () => types.string(onText(FAULT.category, FAULT.by, "be an email address", isEmail)),
  },
  hostname: { about: "a host name", takes: `*, ${USUAL}`, type: () => hostName },
  repo_url: {
    about: "the URL of a repository",
    takes: "*, required?",
    type: () =>
      types.string(
        matching(FAULT.category, FAULT.by, ".*https://.+(?<!\\.git)", "start with `https://`, and not end in `.git`"),
      ),
  },
  relative_path: {
    about: "a relative path",
    takes: `*, allow_dots?, base?, ${USUAL}`,
    type: (options) =>
      types.converted(types.string(), (value) =>
        joinPath(
          isTrue(options("base")) ? asString(options("base"), "`base`") : "",
          value,
          isTrue(options("allow_dots")),
        ),
      ),
  },
  type: {
    about: "of the same type as another",
    takes: `prototype, *, ${USUAL}`,
    type(options) {
      const name = typeNameOf(options("prototype"));
      return types.plainType(name, `of the type \`${name}\``, (value) => typeNameOf(value) === name);
    },
  },
  list: { about: "a list", takes: "*, required?", isOfCollection: true, type: () => types.listOf(types.anything) },
  str_list: { about: "a list of strings", takes: "*, required?", isOfCollection: true, type: () => strings },
  str_dict: {
    about: "a dict with strings for keys",
    takes: "*, required?",
    isOfCollection: true,
    type: () => types.dictOf(types.string(), types.anything),
  },
  regex_list: {
    about: "one regular expression or a list of them",
    takes: "*, required?",
    isOfCollection: true,
    type: () => ({ ...stepPatterns, empty: () => str("") }),
  },
};

function validate(attr: Value, written: Value, validator: Validator, options: Options, thread: Thread): Value {
  const refuse = (culprit: Value, must: string): never => {
    throw new ProgramError(`\`${textIn(attr) ?? "The value"}\` must ${must}.`, { culprit });
  };
  const isRequired = given(options("required")) ? isSet(options("required")) : !validator.isOfCollection;
  const isMissing = written.type === "NoneType" || (validator.isOfCollection && isSet(written) === false);
  if (isMissing && isRequired) refuse(written, "be given");
  const type = validator.type(options, thread);
  const value = written.type === "NoneType" ? options("default") : written;
  if (value.type === "NoneType") return type.empty?.() ?? NONE;
  return types.checkValue(type, value, { budget: thread.budget, object: refuse });
}

function definitionOf(validator: Validator): Definition<InternalModule> {
  const takes = `attr, val, ${validator.takes}`;
  const { params = [], kwonly = [] } = signatureOfDefinition({ takes });
  const names = [...params, ...kwonly].slice(2);
  return {
    takes,
    about: `Checks that a value is ${validator.about}, and returns it.`,
    effect: "shares",
    run({ thread }, attr, value, ...others) {
      thread.budget.spend(30);
      return validate(attr, value, validator, (name) => others[names.indexOf(name)] ?? OMITTED, thread);
    },
  };
}

function variableWith(
  attr: Value,
  validator: Value,
  keywords: readonly Entry<Str>[],
  { variables, thread }: Script,
): Value {
  return new Variable(variables, {
    validate: (value) => thread.call(validator, { positional: [attr, value], keywords }),
  });
}

export const VALIDATE = internalFunctions({
  ...Object.fromEntries(Object.entries(VALIDATORS).map(([name, validator]) => [name, definitionOf(validator)])),
  struct: {
    takes: `attr, val, sym, *, ${USUAL}`,
    about: "Checks that a value is a struct from a certain function, and returns it.",
    effect: "shares",
    run: (_, _attr, value, _maker, fallback) => (value.type === "NoneType" ? given(fallback) : value),
  },
  var_with_validator: {
    takes: "attr, validator, **kwargs",
    about: "Makes a variable whose values a function of `validate` checks.",
    run: ({ self, keywords }, attr, validator) => variableWith(attr, validator, keywords, self.script),
  },
  vars_with_validators: {
    takes: "vars",
    about: "Makes such a variable for each entry of a dict.",
    run({ self, budget }, table) {
      if (table.type !== "dict") throw wrongType(table, "`vars`", "a dict");
      const entries = [...table.entries.values()].map(({ key, value }) => ({
        key,
        value: variableWith(key, value, [], self.script),
      }));
      return updateDict(new Dict(), undefined, entries, budget);
    },
  },
});
