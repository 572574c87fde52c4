import type { Call } from "../../syntax/tree.js";
import type { FileFacts } from "../file-facts.js";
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
