import { catching } from "../../base/catching.js";
import { AFTER_MISTAKE, notModelled, ProgramError } from "../../starlark/errors.js";
import { Dict, settled } from "../../starlark/values/collections.js";
import { list, NONE } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { Keyset } from "../graph/keyset.js";
import type { Key } from "../graph/node.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type FunctionDefinition, type FunctionSchema, type Parameter } from "../schema/function.js";
import { giveUpResults } from "../schema/invoke.js";
import type { Script } from "../script.js";
import { Declarer } from "./declarer.js";

export type Rule = FunctionSchema<Script>;

interface RuleDefinition<Name extends string> extends Omit<
  FunctionDefinition<Name, Script>,
  "make" | "run" | "effect"
> {
  /** Adds nodes and edges, and returns the keys for the rule's result. The arguments have their defaults by now. */
  declare(call: CheckedCall<Name>, graph: Declarer): readonly Key[];
}

export function defineRule<Name extends string>(definition: RuleDefinition<Name>): Rule {
  const inherited = inheritedBy(definition);
  return defineFunction<Name, Script>({
    ...definition,
    effect: "acts",
    run(call: CheckedCall, thread, script) {
      script.modules.requireExecuting(`\`${definition.name}\` cannot declare anything`);
      thread.requireCertain();
      for (const { name, path } of inherited) {
        const variable = script.variables.ofRule(path);
        const fallback = script.variables.get(variable);
        if (fallback.type === "NoneType") continue;
        call.replace(name, withDefault(call, name, fallback));
        call.inheritedAt.set(name, { value: fallback, trace: script.variables.whereSet(variable) ?? thread.here });
      }
      const keys = catching(ProgramError, () => definition.declare(call, new Declarer(call, script)));
      if (!(keys instanceof ProgramError)) return new Keyset(keys);
      call.report(keys.message, keys.details);
      giveUpResults(
        Object.keys(definition.parameters).map((name) => call.get(name)),
        thread,
      );
      return AFTER_MISTAKE.data;
    },
  });
}

interface Inherited {
  readonly name: string;
  readonly parameter: Parameter;
  /** Such as `luci.builder.defaults.priority`. */
  readonly path: string;
}

function inheritedBy({ name: rule, parameters }: Pick<Rule, "name" | "parameters">): Inherited[] {
  return Object.entries(parameters).flatMap(([name, parameter]) =>
    parameter.inherits ? [{ name, parameter, path: `${rule}.defaults.${parameter.storedAs || name}` }] : [],
  );
}

/** Lists are joined and dicts are merged, where `None` leaves the default as it is. Otherwise the argument wins. */
function withDefault(call: CheckedCall, name: string, inherited: Value): Value {
  const fallback = settled(inherited);
  const own = call.get(name);
  if (!call.schema.parameters[name]?.type.empty) return call.isNone(name) ? fallback : own;
  if (own.type === "list" && fallback.type === "list") {
    call.budget.spend(own.known.length + fallback.known.length);
    return list([...fallback.known, ...own.known]);
  }
  if (own.type !== "dict" || fallback.type !== "dict") return fallback.type === "unknown" ? fallback.doubt.data : own;
  const unseen = own.unseen ?? fallback.unseen;
  if (unseen) return unseen.doubt.data;
  call.budget.spend(3 * (own.known.size + fallback.known.size));
  return new Dict(new Map([...fallback.known, ...[...own.known].filter(([, { value }]) => value.type !== "NoneType")]));
}

/** The functions `get` and `set` of each variable under a rule's `defaults`. */
export function defaultsOf(rule: Rule): Rule[] {
  return inheritedBy(rule).flatMap(({ name, parameter, path }) => {
    const subject = `the default \`${name}\` of \`${rule.name}\`, for this module and those that it executes.`;
    const own = typeof parameter.inherits === "object" ? parameter.inherits : parameter.type;
    const type = { ...own, fits: (value: Value) => (value.type === "NoneType" ? mayBeNone(own) : own.fits(value)) };
    const shown = (value: Value): Value =>
      type.refersTo && value.type !== "NoneType" ? notModelled(`\`${path}.get\``).data : value;
    const get = defineFunction<never, Script>({
      name: `${path}.get`,
      about: `Gives ${subject}`,
      parameters: {},
      effect: "acts",
      run: (_call, _thread, { variables }) => shown(variables.get(variables.ofRule(path))),
      mayRun: (_call, _doubt, { variables }) => shown(variables.peek(variables.ofRule(path))),
    });
    const set = defineFunction<"v", Script>({
      name: `${path}.set`,
      about: `Sets ${subject}`,
      parameters: { v: { type, required: true, about: parameter.about } },
      positional: 1,
      reportedAs: { name: rule.name, parameter: name },
      effect: "acts",
      run: (call, _, { variables }) => variables.set(variables.ofRule(path), call.get("v")),
      mayRun: (call, doubt, { variables }) => variables.maySet(variables.ofRule(path), call.get("v"), doubt),
    });
    return [get, set];
  });
}

function mayBeNone(type: Parameter["type"]): boolean {
  return !!type.empty || (type.fits(NONE) && type.name !== "bool");
}
