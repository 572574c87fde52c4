// The predeclared names of one kind of file: as facts for checks and editors, and as values for a run.

import { memoize } from "../../base/memo.js";
import { notModelled } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { Namespace } from "../../starlark/values/namespace.js";
import type { CallArguments, Effect, HashKey, Value } from "../../starlark/values/value.js";
import { asOfVersion } from "../version.js";
import type { Constant, FunctionSchema } from "./function.js";
import { invoke } from "./invoke.js";

export type ApiEntry<Context = never> =
  | { readonly kind: "function"; readonly schema: FunctionSchema<Context> }
  | { readonly kind: "value"; readonly constant: Constant }
  /** An open namespace may have more members than are listed. */
  | { readonly kind: "namespace"; readonly isOpen: boolean };

/** Gives lucicfg's own Starlark access to its Go. */
const NATIVE = "__native__";

/** What is predeclared, by dotted name. */
export class Api<Context = never> {
  private known: Map<string, ApiEntry<Context>> | undefined = undefined;

  /** @param parts Called at the first use. A string stands for a namespace, which may be empty. */
  constructor(private readonly parts: () => readonly (FunctionSchema<Context> | Constant | string)[]) {}

  get(name: string): ApiEntry<Context> | undefined {
    return this.entries.get(name);
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  /** The names directly under a dotted name, sorted. Under the empty name are the predeclared ones. */
  readonly membersOf = memoize((name: string): readonly string[] => {
    const prefix = name && `${name}.`;
    const below = [...this.entries.keys()].filter((each) => each.startsWith(prefix));
    return below
      .map((each) => each.slice(prefix.length))
      .filter((member) => !member.includes("."))
      .sort();
  });

  get entries(): ReadonlyMap<string, ApiEntry<Context>> {
    if (this.known) return this.known;
    const entries = new Map<string, ApiEntry<Context>>([[NATIVE, { kind: "namespace", isOpen: true }]]);
    for (const part of this.parts()) {
      const name = typeof part === "string" ? `${part}.` : part.name;
      if (typeof part !== "string")
        entries.set(name, "value" in part ? { kind: "value", constant: part } : { kind: "function", schema: part });
      for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1))
        if (!entries.has(name.slice(0, dot))) entries.set(name.slice(0, dot), { kind: "namespace", isOpen: false });
    }
    return (this.known = entries);
  }
}

/** The value of a dotted name in one run. Undefined if there is none, or if it is Starlark's own. */
export function apiValue<Context>(api: Api<Context>, name: string, context: Context): Value | undefined {
  const entry = api.get(name);
  if (!entry || entry.kind === "value") return entry?.constant.value;
  if (entry.kind === "namespace")
    return name === NATIVE ? new NativeNamespace(api, name, context) : new ApiNamespace(api, name, context);
  return (entry.schema.make ?? entry.schema.run) ? new ApiFunction(api, entry.schema, context) : undefined;
}

export class ApiNamespace<Context> extends Namespace {
  readonly effect: Effect;

  constructor(
    api: Api<Context>,
    readonly name: string,
    context: Context,
  ) {
    const typeName = name === "json" ? "module" : "struct";
    super(
      typeName,
      `\`${name}\``,
      () => api.membersOf(name),
      (member) => (member.includes(".") ? undefined : apiValue(api, `${name}.${member}`, context)),
    );
    this.effect = /^luci(?:cfg)?\b/.test(name) ? "acts" : "shares";
  }

  lacksMember(member: string): ReturnType<HostValue["lacksMember"] & {}> {
    const message = asOfVersion(`\`${this.name}\` has no member \`${member}\`.`);
    return { message, category: "api-unknown-member", mayBeNew: true };
  }

  hashKey(): HashKey {
    return this;
  }
}

/** Whether a value is one of the variables under a rule's `defaults`. */
export function isDefaultOfRule(value: Value): boolean {
  return value instanceof ApiNamespace && /^luci\.\w+\.defaults\.\w+$/.test(value.name);
}

/** Only a few of its members are modelled. Any other may exist, and may do anything. */
class NativeNamespace<Context> extends ApiNamespace<Context> {
  override readonly effect = "acts";

  override readonly memberNames = (): never => {
    throw notModelled(`all of \`${NATIVE}\``);
  };

  override member(name: string): Value {
    const value = super.member(name);
    if (!value) throw notModelled(`\`${NATIVE}.${name}\``);
    return value;
  }
}

/** A rule is a function that has a member, `defaults`. */
export class ApiFunction<Context> extends ApiNamespace<Context> {
  override readonly typeName: string;
  override readonly description: string;
  override readonly effect: Effect;

  constructor(
    api: Api<Context>,
    private readonly schema: FunctionSchema<Context>,
    private readonly context: Context,
  ) {
    super(api, schema.name, context);
    this.typeName = schema.isNative ? "builtin_function_or_method" : "function";
    this.description = `the function \`${schema.name}\``;
    this.effect = schema.effect ?? "shares";
  }

  call(args: CallArguments, thread: Thread): Value {
    return invoke(this.schema, args, thread, this.context);
  }
}
