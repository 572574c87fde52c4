import { asOfVersion } from "../../analysis/luci/api.js";
import {
  type ApiUse,
  type Credit,
  creditOf,
  type Given,
  type GivenArgument,
  type Seen,
} from "../../analysis/luci/api-use.js";
import { type Signature, tooManyPositionals } from "../../analysis/signature.js";
import { didYouMean, nearest } from "../../base/suggest.js";
import { listed } from "../../base/wording.js";
import { spend } from "../budget.js";
import type { Fault, Thread, Trace } from "../interpreter/thread.js";
import { truthOf } from "../values/compare.js";
import { contentsOf, elementsOf, entriesOf, lengthOf } from "../values/containers.js";
import { NONE_VALUE, originOf, textOf, UNKNOWN } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { CallArguments, StrValue, Value } from "../values/value.js";
import { roleNameOf } from "./helpers.js";
import { typeFactsOf, type TypeMismatch, typeMismatch } from "./types.js";

/** What a check has to say about a call of the API. */
export interface Inspector {
  readonly category: string;
  readonly inspect: (use: ApiUse) => void;
}

export interface FaultDetails extends Pick<Fault, "related" | "parameter"> {
  /** The value that is wrong. If it is a literal, the finding goes there. */
  readonly culprit?: Value | undefined;
}

/** One call of a function of the API, with its arguments checked. One that is refused counts as unknown from then on. */
export class Invocation {
  readonly args = new Map<string, Value>();
  readonly trace: Trace;
  readonly credit: Credit;
  /** The parameters about which there is a finding. */
  readonly faulty = new Set<string | undefined>();
  /** Whether no argument can be missing from `args`. */
  private isComplete: boolean;
  private readonly keywords = new Map<string, StrValue>();

  constructor(
    readonly thread: Thread,
    readonly name: string,
    signature: Signature,
    args: CallArguments,
  ) {
    this.trace = thread.here;
    this.credit = creditOf(name);
    this.isComplete = !args.unknownRest;
    spend(20 + 4 * (args.positional.length + args.keywords.length));
    this.match(signature, args);
    this.checkTypes(signature);
  }

  /** `None` if it was not passed. */
  get(parameter: string): Value {
    return this.args.get(parameter) ?? (this.isComplete ? NONE_VALUE : UNKNOWN);
  }

  /** The argument, if it is a string. */
  text(parameter: string): string | undefined {
    const value = this.get(parameter);
    return value.type === "string" ? textOf(value.value) : undefined;
  }

  /** The items of a list, or else the one value. A false value has none. */
  items(parameter: string): readonly Value[] {
    return itemsOf(this.get(parameter));
  }

  report(category: string, message: string, { culprit, ...details }: FaultDetails = {}): void {
    this.faulty.add(details.parameter);
    this.thread.report({ category, message, trace: this.trace, literal: originOf(culprit), ...details });
  }

  /** Reports an argument, unless there is a finding about it already, and goes on as if it were unknown. */
  refuse(
    parameter: string,
    message: string,
    culprit: Value = this.get(parameter),
    category = "evaluation-error",
  ): void {
    if (!this.faulty.has(parameter)) this.report(category, message, { culprit, parameter });
    this.args.set(
      parameter,
      this.thread.escape(contentsOf(this.get(parameter)).filter(({ type }) => type === "opaque")),
    );
  }

  inspectWith(inspectors: readonly Inspector[]): void {
    let category = "";
    const report = (message: string, details: FaultDetails): void => this.report(category, message, details);
    const passed = new Map<string, GivenArgument>();
    this.args.forEach((value, parameter) =>
      passed.set(
        this.credit.parameter ?? parameter,
        new Computed(value, parameter, this.keywords.get(parameter), report),
      ),
    );
    const use = {
      name: this.credit.name,
      passed,
      isComplete: this.isComplete,
      report: (message: string) => report(message, {}),
    };
    for (const inspector of inspectors) {
      ({ category } = inspector);
      inspector.inspect(use);
    }
  }

  private match({ params = [], kwonly = [], posonly = [] }: Signature, { positional, keywords }: CallArguments): void {
    const refuse = (message: string, culprit: Value | undefined): void => {
      this.report("api-unknown-argument", asOfVersion(message), { culprit });
      // The argument was meant for some parameter, so any that is absent may be that one.
      this.isComplete = false;
    };
    positional.forEach((value, index) => params[index] !== undefined && this.args.set(params[index], value));
    if (positional.length > params.length) refuse(tooManyPositionals(this.name, params.length), undefined);
    for (const { key, value } of keywords) {
      const parameter = key.value;
      if (!kwonly.includes(parameter) && (!params.includes(parameter) || posonly.includes(parameter))) {
        const free = [...params, ...kwonly].filter(
          (each) => !posonly.includes(each) && !keywords.some((other) => other.key.value === each),
        );
        refuse(
          `\`${this.name}\` has no parameter \`${textOf(parameter)}\`.${didYouMean(nearest(textOf(parameter), free))}`,
          key,
        );
        this.thread.escape(
          [value].flatMap((each) => [each, ...contentsOf(each)]).filter(({ type }) => type === "opaque"),
        );
      } else if (this.args.has(parameter)) {
        refuse(`\`${this.name}\` already gets \`${parameter}\` by position. Pass it once.`, key);
      } else {
        this.keywords.set(parameter, key);
        this.args.set(parameter, value);
      }
    }
  }

  private checkTypes({ required = [] }: Signature): void {
    const types = typeFactsOf(this.name)?.params ?? {};
    const mismatchIn = (parameter: string): TypeMismatch | undefined =>
      types[parameter] && typeMismatch(this.get(parameter), types[parameter]);
    const missing = required.filter((each) =>
      this.args.has(each) ? this.get(each).type === "NoneType" && mismatchIn(each) : this.isComplete,
    );
    if (missing.length > 0) {
      const none = missing.some((each) => this.args.has(each)) ? " other than `None`" : "";
      this.report("api-missing-argument", asOfVersion(`\`${this.name}\` needs a value${none} for ${listed(missing)}.`));
      for (const parameter of missing) this.args.set(parameter, UNKNOWN);
    }
    this.args.forEach((value, parameter) => {
      const mismatch = mismatchIn(parameter);
      // What is inside of properties is judged as JSON, once the defaults are merged in.
      if (!mismatch || (mismatch.culprit !== value && parameter.endsWith("properties"))) return;
      const { name, parameter: credited = parameter } = this.credit;
      const place = `${mismatch.culprit === value ? "as" : "in"} \`${credited}\` of \`${name}\``;
      if (value.type === "opaque") this.thread.escape([value]);
      this.refuse(
        parameter,
        `lucicfg refuses ${describeValue(mismatch.culprit)} ${place}. It must be ${mismatch.wanted}.`,
        mismatch.culprit,
        "wrong-literal-type",
      );
    });
  }
}

export function itemsOf(value: Value): readonly Value[] {
  return value.type === "list" ? value.elements : truthOf(value) === false ? [] : [value];
}

/** A value as the checks on values see it. */
class Computed implements GivenArgument {
  private known: { readonly seen: Seen | undefined } | undefined;

  constructor(
    private readonly value: Value,
    private readonly parameter: string,
    private readonly keyword: Value | undefined,
    private readonly reportWith: (message: string, details: FaultDetails) => void,
  ) {}

  get line(): number | undefined {
    const origin = originOf(this.value);
    return origin?.module.source.lineAt(origin.start);
  }

  get seen(): Seen | undefined {
    return (this.known ??= { seen: this.look() }).seen;
  }

  report(message: string): void {
    this.reportWith(message, { culprit: this.value, parameter: this.parameter });
  }

  reportKeyword(message: string): void {
    this.reportWith(message, { culprit: this.keyword, parameter: this.parameter });
  }

  private look(): Seen | undefined {
    const { value } = this;
    const part = (each: Value): Given => new Computed(each, this.parameter, undefined, this.reportWith);
    spend(value.type === "range" ? 0 : (lengthOf(value) ?? 0));
    switch (value.type) {
      case "NoneType":
        return { kind: "None" };
      case "bool":
        return { kind: "bool", value: value.value };
      case "int":
      case "float":
        return { kind: "number", value: value.value };
      case "string":
        return { kind: "string", value: textOf(value.value) };
      case "duration":
        return { kind: "duration", milliseconds: Number(value.value) };
      case "list":
      case "tuple":
        return { kind: value.type, elements: value.elements.map(part) };
      case "dict":
        return {
          kind: "dict",
          keys: elementsOf(value).map(part),
          values: entriesOf(value).map((entry) => part(entry.value)),
        };
      case "opaque":
        if (value.word === "acl.role") return { kind: "role", name: roleNameOf(value) };
        return value.word === "acl.entry"
          ? { kind: value.word, passed: new Map(Array.from(value.args, ([name, each]) => [name, part(each)])) }
          : undefined;
      default:
        return undefined;
    }
  }
}
