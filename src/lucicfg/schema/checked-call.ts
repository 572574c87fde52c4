import { listed, quoted } from "../../base/wording.js";
import { mismatchError } from "../../starlark/bind-call.js";
import type { Budget } from "../../starlark/budget.js";
import { AFTER_MISTAKE, type MistakeDetails } from "../../starlark/errors.js";
import type { Trace } from "../../starlark/trace.js";
import { isCollection } from "../../starlark/values/collections.js";
import { truthOf } from "../../starlark/values/compare.js";
import { asString, describeWrongType } from "../../starlark/values/describe.js";
import { formatFloat } from "../../starlark/values/float-text.js";
import { NONE, originOf, textIn, textOf } from "../../starlark/values/make.js";
import type { CallArguments, Str, Unknown, Value } from "../../starlark/values/value.js";
import { Duration } from "../duration.js";
import { isSet, itemsOf } from "../parts.js";
import { asOfVersion } from "../version.js";
import type { FunctionSchema, Parameter } from "./function.js";
import { refusalBy, timingOf, type Limit } from "./limits.js";
import { checkValue } from "./types.js";

export type Reporter = (message: string, details: MistakeDetails) => void;

/**
 * One call of a function of the API, with its arguments bound and checked. It may come from a run or from the text. An
 * argument that cannot be used counts as unknown from then on.
 */
export class CheckedCall<Name extends string = string> {
  /** What `*args` has collected. */
  readonly rest: readonly Value[];
  /** The arguments that could not be used. */
  readonly dropped: Value[] = [];
  /** For the arguments that have a part from the rule's `defaults`: that part, and the call that has set it. */
  readonly inheritedAt = new Map<string, { readonly value: Value; readonly trace: Trace }>();
  /** The arguments as they were passed, by parameter. */
  private readonly written = new Map<string, Value>();
  private readonly checked = new Map<string, Value>();
  private readonly faulty = new Set<string | undefined>();
  /** Stands for an argument that is not seen, if there may be any. */
  private unseen: Unknown | undefined = undefined;

  /** @param mayBeNewer Whether the function may have more parameters than its schema. */
  constructor(
    readonly schema: FunctionSchema,
    private readonly args: CallArguments,
    readonly budget: Budget,
    private readonly reporter: Reporter,
    private readonly mayBeNewer = false,
  ) {
    budget.spend(20 + schema.binder.names.length + 6 * args.keywords.length);
    this.unseen = args.unknownKeywords ?? args.unknownPositional;
    this.rest = this.bind();
    for (const [name, value] of this.written) this.checkArgument(name, value);
    schema.check?.(this);
  }

  /** The checked argument, or else its default. */
  get(name: Name): Value {
    const value = this.checked.get(name) ?? this.unseen ?? NONE;
    if (value.type !== "NoneType") return value;
    const parameter = this.parameterCalled(name);
    return parameter.default ?? parameter.type.empty?.() ?? value;
  }

  /** The argument as it was passed, or undefined if it was not. */
  passed(name: Name): Value | undefined {
    return this.written.get(name);
  }

  /** Whether the argument is certainly `None` or left out. */
  isNone(name: Name): boolean {
    return (this.checked.get(name) ?? this.unseen ?? NONE).type === "NoneType";
  }

  /** Whether the argument is true, or undefined if that is unknown. */
  isSet(name: Name): boolean | undefined {
    return isSet(this.written.get(name) ?? this.unseen ?? NONE);
  }

  text(name: Name): string | undefined {
    return textIn(this.get(name));
  }

  /** The bytes of an argument that is a string. @throws Doubt */
  bytes(name: Name): string {
    return asString(this.get(name), `\`${name}\``);
  }

  /** The result of a function that cannot run because an argument is unknown. */
  unknownResult(): Unknown {
    const parts = [...this.checked.values()].map((each) => (isCollection(each) && each.unseen) || each);
    return (parts.find((each) => each.type === "unknown") ?? this.unseen ?? AFTER_MISTAKE.data).doubt.data;
  }

  items(name: Name): readonly Value[] {
    return itemsOf(this.get(name));
  }

  /** The keyword with which an argument was passed. */
  keywordOf(name: Name): Str | undefined {
    return this.args.keywords.find(({ key }) => key.value === name)?.key;
  }

  /** Whichever of two parameters is passed later. */
  later<Either extends string>(a: Either, b: Either): Either {
    const order = this.args.keywords.map(({ key }) => key.value);
    return order.indexOf(a) > order.indexOf(b) ? a : b;
  }

  hasFindingOn(name: string): boolean {
    return this.faulty.has(name);
  }

  replace(name: Name, value: Value): void {
    this.checked.set(name, value);
  }

  report(message: string, details: MistakeDetails = {}): void {
    this.faulty.add(details.parameter);
    this.reporter(message, details);
  }

  /** Reports an argument, or a part of it. After a wrong type, the argument counts as unknown. */
  object(
    name: Name,
    value: Value,
    must: string,
    { category, by, verb = refusalBy(by), stopsLucicfg }: Omit<Limit, "judge">,
  ): void {
    const { name: owner, parameter = name }: { name: string; parameter?: string } =
      this.schema.reportedAs ?? this.schema;
    const place = `${value === this.written.get(name) ? "as" : "in"} \`${parameter}\` of \`${owner}\``;
    const what = category === "wrong-literal-type" && !originOf(value) ? describeWrongType(value) : shown(value);
    const details = { category, culprit: value, parameter: name, shows: timingOf(stopsLucicfg ? "lucicfg" : by) };
    this.report(`${by} ${verb} ${what} ${place}. It must ${must}.`, details);
    if (category === "wrong-literal-type" || category === "evaluation-error") this.drop(name);
  }

  drop(name: Name): void {
    this.dropped.push(this.written.get(name) ?? NONE);
    this.checked.set(name, AFTER_MISTAKE.data);
  }

  private parameterCalled(name: string): Parameter {
    const parameter = this.schema.parameters[name];
    if (!parameter) throw new Error(`${this.schema.name} has no parameter ${name}`);
    return parameter;
  }

  private bind(): readonly Value[] {
    const { binder, name: functionName } = this.schema;
    const bound = binder.bind(this.args.positional, this.args.keywords);
    bound.values.forEach((value, index) => value && this.written.set(binder.names[index] ?? "", value));
    for (const mismatch of bound.mismatches) {
      const { message, details } = mismatchError(binder, bound, mismatch, "api-unknown-argument");
      this.report(asOfVersion(message), { ...details, mayBeNew: true });
      this.dropped.push(mismatch.kind === "surplus" ? mismatch.item : mismatch.keyword.value);
      if (this.mayBeNewer && mismatch.kind === "unknown") this.doubtLinks();
      // The argument was meant for some parameter, so any absent one now counts as unknown.
      else this.unseen ??= AFTER_MISTAKE.data;
    }
    const isNone = (name: string): boolean =>
      this.written.get(name)?.type === "NoneType" && !this.parameterCalled(name).type.fits(NONE);
    const missing = (binder.signature.required ?? []).filter((name) =>
      this.written.has(name) ? isNone(name) : !this.unseen && !this.checked.has(name),
    );
    if (missing.length > 0) {
      const other = missing.some(isNone) ? " other than `None`" : "";
      const message = `\`${functionName}\` needs a value${other} for ${listed(missing)}.`;
      this.report(asOfVersion(message), { category: "api-missing-argument" });
      for (const name of missing) this.checked.set(name, AFTER_MISTAKE.data);
    }
    return bound.rest;
  }

  /** A new parameter may stand in for a required one, or link what an old one links. The other defaults still hold. */
  private doubtLinks(): void {
    for (const [name, { required, type }] of Object.entries(this.schema.parameters))
      if (!this.written.has(name) && (required || type.refersTo)) this.checked.set(name, AFTER_MISTAKE.data);
  }

  private checkArgument(this: CheckedCall, name: string, value: Value): void {
    const { type, falseIsNone } = this.parameterCalled(name);
    if (this.checked.has(name)) return;
    if (value.type === "NoneType" || (falseIsNone && isSet(value) === false)) return this.replace(name, NONE);
    const object = (part: Value, must: string, limit: Omit<Limit, "judge">): void =>
      this.object(name, part, must, limit);
    const kept = checkValue(type, value, { budget: this.budget, object });
    if (!this.checked.has(name)) this.replace(name, kept);
  }
}

function shown(value: Value): string {
  if (value.type === "string") return quoted(textOf(value.value.slice(0, 400)));
  if (value.type === "list" && truthOf(value) === false) return "`[]`";
  if (value instanceof Duration) return `${Number(value.milliseconds) / 1000} seconds`;
  if (value.type === "int" && value.value === BigInt.asIntN(128, value.value)) return String(value.value);
  return value.type === "float" ? formatFloat(value.value, "g") : describeWrongType(value);
}
