import type { Call, Expression } from "../../syntax/tree.js";
import type { FileFacts } from "../file-facts.js";
import { addTo } from "../multimap.js";
import { type Match, matchCall } from "../signature.js";
import type { ApiEntry } from "./api.js";

/** A call of a function that lucicfg provides. */
export interface ApiCall extends Match {
  readonly call: Call;
  /** The dotted name of the function, whatever the file calls it. */
  readonly name: string;
  readonly entry: ApiEntry;
}

export function apiCallsOf({ nodes, values }: FileFacts): ApiCall[] {
  const calls: ApiCall[] = [];
  for (const call of nodes) {
    if (call.kind !== "Call") continue;
    const callee = values.resolve(call.callee);
    if (callee?.kind !== "api" || callee.entry.kind !== "function") continue;
    const { name, entry } = callee;
    const { passed, mismatches, missing } = matchCall(call, name, entry);
    calls.push({ call, name, entry, passed, mismatches, missing });
  }
  return calls;
}

/** A value for a parameter of an API function. `luci.builder.defaults.P.set` counts as passing `P` to `luci.builder`. */
export interface ApiArgument {
  readonly call: ApiCall;
  readonly function: string;
  readonly value: Expression;
}

export function argumentsByParameter(calls: readonly ApiCall[]): Map<string, ApiArgument[]> {
  const byParameter = new Map<string, ApiArgument[]>();
  for (const call of calls) {
    const defaulted = call.name.endsWith(".set")
      ? /^luci\.builder\.defaults\.(\w+)\.set$/.exec(call.name)?.[1]
      : undefined;
    call.passed.forEach(({ value }, parameter) => {
      addTo(byParameter, defaulted ?? parameter, {
        call,
        function: defaulted === undefined ? call.name : "luci.builder",
        value,
      });
    });
  }
  return byParameter;
}
