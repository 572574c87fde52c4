import type { Thread } from "../../starlark/interpreter/thread.js";
import { NONE } from "../../starlark/values/make.js";
import { contentsOf, traverse } from "../../starlark/values/reach.js";
import type { CallArguments, Value } from "../../starlark/values/value.js";
import { CheckedCall, type Reporter } from "./checked-call.js";
import type { FunctionSchema } from "./function.js";

/** Calls a function of the API, at the place of the call that is in progress. */
export function invoke<Context>(
  schema: FunctionSchema<Context>,
  args: CallArguments,
  thread: Thread,
  context: Context,
): Value {
  const trace = thread.here;
  const report: Reporter = (message, details) => thread.report(message, trace, details);
  const call = new CheckedCall(schema, args, thread.budget, report, thread.host.mayBeNewer);
  if (call.dropped.length > 0) giveUpResults(call.dropped, thread);
  const doubt = thread.doubtOnRunning;
  if (doubt && schema.mayRun) return schema.mayRun(call, doubt, context) ?? NONE;
  return schema.make?.(call) ?? schema.run?.(call, thread, context) ?? NONE;
}

/** Marks the rule results in unusable arguments as escaped, so that they are not also reported as belonging nowhere. */
export function giveUpResults(values: readonly Value[], { budget }: Thread): void {
  traverse(values, budget, (value) => {
    if (value.type === "host") value.escape?.();
    return value.type === "function" ? [] : contentsOf(value);
  });
}
