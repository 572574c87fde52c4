import { capitalized } from "../../base/wording.js";
import { ProgramError } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { describeWrongType } from "../../starlark/values/describe.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { struct } from "../../starlark/values/make.js";
import type { CallArguments, HashKey, Value } from "../../starlark/values/value.js";
import { Keyset } from "../graph/keyset.js";

/**
 * What `lucicfg.rule` returns: a function that gets a context before its arguments, and must return a rule's result.
 */
export class OwnRule implements HostValue {
  readonly type = "host";
  readonly typeName = "function";
  readonly description: string;
  readonly effect = "acts";
  private readonly context: Value;

  constructor(
    readonly implementation: Value,
    private readonly defaults: Value,
  ) {
    this.description = implementation.type === "function" ? `the rule \`${implementation.name}\`` : "a rule";
    this.context = struct([["defaults", defaults]], '"lucicfg.rule_ctx"');
  }

  hashKey(): HashKey {
    return this;
  }

  contents(): Value[] {
    return [this.implementation];
  }

  memberNames(): string[] {
    return ["defaults"];
  }

  member(name: string): Value | undefined {
    return name === "defaults" ? this.defaults : undefined;
  }

  call(args: CallArguments, thread: Thread): Value {
    const result = thread.call(this.implementation, { ...args, positional: [this.context, ...args.positional] }, false);
    if (result.type === "unknown" || result instanceof Keyset) return result;
    throw new ProgramError(
      `${capitalized(this.description)} must return the result of a rule, not ${describeWrongType(result)}.`,
    );
  }
}
