import { placeOf, type Site, type Trace } from "../starlark/trace.js";
import { wrongType } from "../starlark/values/describe.js";
import type { HostValue } from "../starlark/values/host-value.js";
import type { Value } from "../starlark/values/value.js";

/** What `stacktrace()` gives, and the `trace` of a node. */
export class Stacktrace implements HostValue {
  readonly type = "host";
  readonly typeName = "stacktrace";
  readonly description = "a stack trace";

  constructor(readonly trace: Trace) {}
}

/** The trace that an argument `trace` holds, if it holds one. @throws ProgramError */
export function traceIn(argument: Value): Trace | undefined {
  if (argument instanceof Stacktrace) return argument.trace;
  if (argument.type === "NoneType" || argument.type === "unknown") return undefined;
  throw wrongType(argument, "`trace`", "the result of `stacktrace()`, or the `trace` of a node");
}

/** Where a finding goes for which a program has passed a trace. */
export function placeIn(argument: Value): Site | undefined {
  const trace = traceIn(argument);
  return trace && placeOf(trace);
}
