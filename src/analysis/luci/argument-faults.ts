// Checks the arguments of the API's calls as the text shows them, also in code that never runs. Each becomes a value,
// and goes through the same schema as in a run.

import type { Category } from "../../findings/categories.js";
import { isReportedWherePassed } from "../../findings/released-places.js";
import { Duration } from "../../lucicfg/duration.js";
import { aclEntry } from "../../lucicfg/lib/acl.js";
import { CheckedCall } from "../../lucicfg/schema/checked-call.js";
import { Budget } from "../../starlark/budget.js";
import { notModelled, orUnknown } from "../../starlark/errors.js";
import type { ModuleText, Site } from "../../starlark/trace.js";
import { Dict } from "../../starlark/values/collections.js";
import { bool, float, int, list, NONE, strOfText, tuple } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { hasStarArgument, isPositional, unparenthesized } from "../../syntax/shapes.js";
import type { Call, DictEntry, Expression, Span } from "../../syntax/tree.js";
import type { FileFacts } from "../file-facts.js";
import type { ApiCall } from "./api-calls.js";

export interface ArgumentFault {
  readonly category: Category;
  readonly span: Span;
  readonly message: string;
}

const NOT_WRITTEN = notModelled("what is not written out").data;

export function argumentFaultsOf(facts: FileFacts): ArgumentFault[] {
  const reader = new ArgumentReader(facts);
  return facts.isPackageFile ? [] : facts.apiCalls.flatMap((call) => reader.faultsOf(call));
}

class ArgumentReader {
  private readonly module: ModuleText;
  /** What each value was made from. */
  private readonly nodes = new Map<Value, Expression>();

  constructor(private readonly facts: FileFacts) {
    this.module = { file: facts.place.path, source: facts.source };
  }

  faultsOf(apiCall: ApiCall): ArgumentFault[] {
    const faults: ArgumentFault[] = [];
    this.check(apiCall, (message, { category = "evaluation-error", culprit, parameter }) => {
      const node = culprit && this.nodes.get(culprit);
      if (this.isLeftToOthers(category, apiCall, node, parameter)) return;
      faults.push({ category, message, span: node ?? apiCall.call.callee });
    });
    return faults;
  }

  private isLeftToOthers(
    category: Category,
    { call, schema }: ApiCall,
    node: Expression | undefined,
    parameter = "",
  ): boolean {
    if (category.startsWith("api-")) return true;
    if (category !== "wrong-literal-type" && category !== "evaluation-error") return false;
    if (!node || this.facts.isGuardedByVersion(call)) return true;
    const type = schema.parameters[parameter]?.type.name;
    if (category === "wrong-literal-type" && isReportedWherePassed(parameter, type)) return false;
    return (
      !!this.facts.environment.newer?.isRequired || !["String", "Number", "List", "Tuple", "Dict"].includes(node.kind)
    );
  }

  private check({ call, schema }: ApiCall, report: ConstructorParameters<typeof CheckedCall>[3]): CheckedCall {
    const keywords = call.args.flatMap((each) =>
      each.kind === "KeywordArgument"
        ? [{ key: this.noted(strOfText(each.keyword.name), each.keyword), value: this.valueOf(each.value) }]
        : [],
    );
    const args = {
      positional: call.args.filter(isPositional).map((each) => this.valueOf(each)),
      keywords,
      unknownKeywords: hasStarArgument(call) ? NOT_WRITTEN : undefined,
    };
    return new CheckedCall(schema, args, new Budget(0), report);
  }

  private noted<Made extends Value>(value: Made, node: Expression): Made {
    this.nodes.set(value, node);
    return value;
  }

  /** Each value is a new object, so that a finding about it leads back to its node. */
  private valueOf(node: Expression): Value {
    const origin: Site = { module: this.module, start: node.start, end: node.end, isTopLevel: true };
    const value = this.make(node, origin);
    return value.type === "unknown" || value.type === "NoneType" ? value : this.noted(value, node);
  }

  private make(node: Expression, origin: Site): Value {
    const known = this.facts.values.known(node);
    switch (known?.kind) {
      case "None":
        return NONE;
      case "bool":
        return { ...bool(known.value), origin };
      case "string":
        return { ...strOfText(known.value), origin };
      case "number":
        return typeof known.value === "bigint" ? { ...int(known.value), origin } : { ...float(known.value), origin };
      case "duration":
        return orUnknown(() => new Duration(known.milliseconds));
      case "list":
      case "tuple":
        return (known.kind === "list" ? list : tuple)(
          known.elements.map((each) => this.valueOf(each)),
          origin,
        );
      case "dict":
        return this.dictOf(known.entries, origin);
      case undefined:
        return this.fromApi(unparenthesized(node));
    }
  }

  private dictOf(entries: readonly DictEntry[], origin: Site): Value {
    const table = new Dict(undefined, origin);
    for (const entry of entries) {
      const key = this.valueOf(entry.key);
      table.known.set(key.type === "string" ? key.value : entry, { key, value: this.valueOf(entry.value) });
      if (key.type === "unknown") table.unseen = key;
    }
    return table;
  }

  /** The value of an ACL role or `acl.entry(...)`. Which roles are allowed depends on the call that gets them. */
  private fromApi(node: Expression): Value {
    const inner = node.kind === "Call" ? this.entryAt(node) : undefined;
    const resolved = inner ? undefined : this.facts.values.resolve(node);
    const constant =
      resolved?.kind === "api" && resolved.entry.kind === "value" ? resolved.entry.constant.value : undefined;
    return inner ?? (constant?.type === "struct" ? { ...constant } : NOT_WRITTEN);
  }

  private entryAt(node: Call): Value | undefined {
    const apiCall = this.facts.apiCallAt(node);
    // The inner call has its own findings.
    return apiCall?.schema === aclEntry ? aclEntry.make?.(this.check(apiCall, () => undefined)) : undefined;
  }
}
