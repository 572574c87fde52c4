import type { Api } from "../../analysis/luci/api.js";
import { memoize } from "../../base/memo.js";
import { addTo } from "../../base/multimap.js";
import type { Thread } from "../interpreter/thread.js";
import { UNKNOWN, UNKNOWN_DATA } from "../values/make.js";
import type { CallArguments, StructValue, Value } from "../values/value.js";
import { applyArgumentRules } from "./argument-rules.js";
import { constantOf, type Implementation, packArguments } from "./helpers.js";
import { type Inspector, Invocation } from "./invocation.js";

/** What one kind of file does with the functions of its API. */
export interface ApiModel {
  readonly api: Api;
  readonly inspectors: readonly Inspector[];
  /** Undefined for a function that only checks and packs its arguments. */
  implementationOf(name: string): Implementation | undefined;
  /** Whether a function is more than that, or than a converter: it declares, or reads or changes the state of the run. */
  acts(name: string): boolean;
}

/** The values that lucicfg predeclares, built from luci-api.json as they are first used. */
export class Predeclared {
  private readonly children = new Map<string, string[]>();

  constructor(private readonly model: ApiModel) {
    for (const name of model.api.keys()) addTo(this.children, name.slice(0, Math.max(0, name.lastIndexOf("."))), name);
  }

  readonly get = memoize((name: string): Value | undefined => {
    const entry = this.model.api.get(name);
    if (!entry || entry.open) return entry && UNKNOWN;
    if (entry.kind === "value") return constantOf(name);
    if (name.startsWith("proto.")) return UNKNOWN_DATA;
    const fields = this.children
      .get(name)
      ?.map((each) => [each.slice(name.length + 1), this.get(each) ?? UNKNOWN] as const);
    const members: StructValue = { type: "struct", fields: new Map(fields), apiName: name };
    if (entry.kind === "namespace") return members;
    const effect = this.model.acts(name) ? "acts" : "reads";
    return { type: "builtin", name, effect, members, call: (args, thread) => this.call(thread, name, args) };
  });

  call(thread: Thread, name: string, args: CallArguments): Value {
    const { api, inspectors } = this.model;
    const call = new Invocation(thread, name, api.get(name) ?? {}, args);
    call.inspectWith(inspectors);
    applyArgumentRules(call);
    return (this.model.implementationOf(name) ?? packArguments)(call);
  }
}
