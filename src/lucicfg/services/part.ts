import { repeats } from "../../base/repeats.js";
import { listed, quoted } from "../../base/wording.js";
import { MapField } from "../../proto/containers.js";
import { shortName } from "../../proto/descriptors.js";
import { Message } from "../../proto/message.js";
import { Budget } from "../../starlark/budget.js";
import type { Trace } from "../../starlark/trace.js";
import { isTrue } from "../../starlark/values/compare.js";
import { textIn, textOf } from "../../starlark/values/make.js";
import { isNumber } from "../../starlark/values/numbers.js";
import type { Entry, Value } from "../../starlark/values/value.js";
import type { Objection } from "../advice.js";
import { plainDataOf, starlarkText } from "../plain-data.js";
import type { Limit, Refuser } from "../schema/limits.js";

/** Whose rules apply, and where their objections go. */
export interface Review {
  readonly service: Refuser;
  /** The name of the file. */
  readonly file: string;
  /** The name of the project. */
  readonly project: string;
  readonly budget: Budget;
  readonly report: (objection: Objection) => void;
}

/** One message of a finished file, as a service reads it: a field that is not set is zero, and reading sets nothing. */
export class Part {
  readonly trace: Trace;

  /** @param around Stands in for a message that does not know where it was made. */
  constructor(
    readonly message: Message,
    readonly review: Review,
    around: Trace,
  ) {
    this.trace = message.trace ?? around;
  }

  /** The one value of a field, or all the items of a list. */
  values(field: string): readonly Value[] {
    return this.message.values(field);
  }

  entries(field: string): Entry[] {
    const value = this.message.fields.known.get(field)?.value;
    return value instanceof MapField ? [...value.collection.known.values()] : [];
  }

  text(field: string): string {
    return textIn(this.values(field)[0]) ?? "";
  }

  texts(field: string): string[] {
    return this.values(field).map((each) => textIn(each) ?? "");
  }

  number(field: string): number {
    const [value] = this.values(field);
    return value && isNumber(value) ? Number(value.value) : 0;
  }

  /** Whether it is a message, a list with items, or another value than zero. */
  has(field: string): boolean {
    const values = this.values(field);
    return this.message.schema.fields.get(field)?.shape === "list"
      ? values.length > 0
      : values.some((each) => each instanceof Message || isTrue(each));
  }

  parts(field: string): Part[] {
    const around = this.traceOf([field]);
    return this.values(field).flatMap((each) => (each instanceof Message ? [new Part(each, this.review, around)] : []));
  }

  part(field: string): Part | undefined {
    return this.parts(field)[0];
  }

  /** A `Duration`, in seconds. */
  seconds(field: string): number {
    const duration = this.part(field);
    return duration ? duration.number("seconds") + duration.number("nanos") / 1e9 : 0;
  }

  /**
   * Objects to this message.
   * @param cause A sentence that goes on after a colon.
   * @param fields Those that have part in it. If a generator has assigned one, the finding goes there.
   */
  refuse(cause: string, fields: readonly string[] = [], value?: Value): void {
    const { service, file, report } = this.review;
    report({
      message: `${service} would reject ${file}, so that no change in it takes effect: ${cause}`,
      trace: this.traceOf(fields),
      value,
    });
  }

  refuseValue(field: string, value: Value, must: string): void {
    const written = value.type === "string" ? quoted(textOf(value.value)) : starlarkText(plainDataOf(value));
    this.refuse(`\`${field}\` has ${written}. It must ${must}.`, [field], value);
  }

  /** Each text in a field must pass a test. An unset field is not tested. */
  demand(field: string, must: string, test: RegExp | ((text: string) => boolean)): void {
    for (const value of this.has(field) ? this.values(field) : []) {
      const text = textIn(value) ?? "";
      if (!(test instanceof RegExp ? test.test(text) : test(text))) this.refuseValue(field, value, must);
    }
  }

  /** Each value in a field must keep within some limits. An unset field is not tested. */
  apply(field: string, ...limits: readonly Limit[]): void {
    for (const value of this.has(field) ? this.values(field) : []) this.applyTo(field, value, limits);
  }

  /** Whether a value that comes from a field keeps within some limits. */
  applyTo(field: string, value: Value, limits: readonly Limit[]): boolean {
    const must = limits.reduce<string | undefined>(
      (found, limit) => found ?? limit.judge(value, this.review.budget),
      undefined,
    );
    if (must !== undefined) this.refuseValue(field, value, must);
    return must === undefined;
  }

  require(...fields: readonly string[]): void {
    for (const field of fields) if (!this.has(field)) this.refuse(`${this.noun} needs \`${field}\`.`, [field]);
  }

  forbid(where: string, ...fields: readonly string[]): void {
    for (const field of fields) if (this.has(field)) this.refuse(`\`${field}\` must not be set ${where}.`, [field]);
  }

  forbidTogether(field: string, ...others: readonly string[]): void {
    for (const other of others)
      if (this.has(field) && this.has(other))
        this.refuse(`${this.noun} has both \`${field}\` and \`${other}\`. Remove one of them.`, [field, other]);
  }

  /** No text may stand twice in some lists. */
  forbidRepeats(...fields: readonly string[]): void {
    for (const { item, key } of repeats(
      fields.flatMap((field) => this.values(field)),
      textIn,
    ))
      this.refuse(`${quoted(key)} stands twice in ${listed(fields)}. Remove one of them.`, fields, item);
  }

  private get noun(): string {
    return `a \`${shortName(this.message.schema.name)}\``;
  }

  private traceOf(fields: readonly string[]): Trace {
    return fields.map((field) => this.message.assignments?.get(field)).find(Boolean) ?? this.trace;
  }
}

/** No two of some messages may have the same text in a field. */
export function requireUnique(parts: readonly Part[], field: string, noun: string): void {
  for (const { item, key } of repeats(parts, (each) => each.text(field) || undefined))
    item.refuse(`there are two ${noun} with the \`${field}\` ${quoted(key)}.`, [field]);
}
