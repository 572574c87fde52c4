import type { FunctionSchema } from "../../lucicfg/schema/function.js";
import type { Call } from "../../syntax/tree.js";
import type { FileFacts } from "../file-facts.js";
import { type Match, matchCall } from "../match-call.js";

/** A call of a function that lucicfg provides. */
export interface ApiCall extends Match {
  readonly call: Call;
  /** The dotted name of the function, whatever the file calls it. */
  readonly name: string;
  readonly schema: FunctionSchema;
}

export function apiCallsOf({ nodes, values }: FileFacts): ApiCall[] {
  const calls: ApiCall[] = [];
  for (const call of nodes) {
    if (call.kind !== "Call") continue;
    const callee = values.resolve(call.callee);
    if (callee?.kind !== "api" || callee.entry.kind !== "function") continue;
    const { schema } = callee.entry;
    calls.push({ call, name: callee.name, schema, ...matchCall(call, schema.binder) });
  }
  return calls;
}
