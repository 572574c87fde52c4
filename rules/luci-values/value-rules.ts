import type { ApiUse, Given, Seen } from "../../src/analysis/luci/api-use.js";
import { memoize } from "../../src/base/memo.js";
import { addTo } from "../../src/base/multimap.js";
import { listed, quoted } from "../../src/base/wording.js";

/** Who refuses a value. Only lucicfg does so before the configuration is uploaded. */
export type Refuser = "lucicfg" | "Change Verifier" | "Buildbucket" | "Scheduler" | "Milo" | "LUCI Notify";

/** One row of a table of rules on values. */
export interface ValueRule {
  /** The functions. Without this, every function that has one of the parameters. */
  readonly of?: readonly string[];
  readonly parameters: readonly string[];
  /** What is judged, if not the argument as a whole. `each` is a list's elements, or else the argument itself. */
  readonly part?: "elements" | "each" | "keys" | "values";
  readonly when?: (use: ApiUse) => boolean;
  readonly by: Refuser;
  /** What it does with a bad value, if it does not refuse it. */
  readonly verb?: string;
  /** How the value must be, as it goes on after "It must", or undefined if it is fine. */
  readonly judge: Judge;
}

export type Judge = (value: Seen) => string | undefined;

export const BUILDERS = ["luci.builder", "luci.dynamic_builder_template"];
export const VIEWS = ["luci.console_view", "luci.list_view", "luci.external_console_view"];

/** Judges strings, and passes over all other values. */
export function text(must: string, accepts: (value: string) => boolean): Judge {
  return (known) => (known.kind === "string" && !accepts(known.value) ? must : undefined);
}

export function matching(pattern: string, must = `match \`${pattern}\``): Judge {
  let whole: RegExp | undefined;
  return text(must, (value) => (whole ??= new RegExp(`^(?:${pattern})$`, "s")).test(value));
}

export function oneOf(...allowed: string[]): Judge {
  return text(`be ${listed(allowed, "or")}`, (value) => allowed.includes(value));
}

/** Turns a table into the `inspect` of a check. A value gets one finding at most, from the first row that refuses it. */
export function inspectValues(rules: readonly ValueRule[]): (use: ApiUse) => void {
  const rulesByFunction = memoize((name: string) => {
    const byParameter = new Map<string, ValueRule[]>();
    for (const rule of rules.filter(({ of }) => of?.includes(name) ?? true))
      for (const parameter of rule.parameters) addTo(byParameter, parameter, rule);
    return byParameter;
  });
  return (use) => {
    const byParameter = rulesByFunction(use.name);
    if (byParameter.size === 0) return;
    use.passed.forEach((argument, parameter) => {
      const own = byParameter.get(parameter);
      if (own) applyRules(own, use, parameter, argument);
    });
  };
}

function applyRules(rules: readonly ValueRule[], use: ApiUse, parameter: string, argument: Given): void {
  let reported: Set<Given> | undefined;
  for (const rule of rules) {
    if (rule.when?.(use) === false) continue;
    for (const given of partsOf(argument, rule.part)) {
      const { seen } = given;
      const must = seen && seen.kind !== "None" && !reported?.has(given) ? rule.judge(seen) : undefined;
      if (!seen || must === undefined) continue;
      (reported ??= new Set()).add(given);
      const place = `${given === argument ? "as" : "in"} \`${parameter}\` of \`${use.name}\``;
      given.report(`${rule.by} ${rule.verb ?? "refuses"} ${shown(seen)} ${place}. It must ${must}.`);
    }
  }
}

export function partsOf(argument: Given | undefined, part: ValueRule["part"]): readonly Given[] {
  if (!argument || !part) return argument ? [argument] : [];
  const { seen } = argument;
  if (part === "keys" || part === "values") return seen?.kind === "dict" ? seen[part] : [];
  return seen?.kind === "list" ? seen.elements : part === "each" ? [argument] : [];
}

function shown(known: Seen): string {
  if (known.kind === "string") return quoted(known.value);
  if (known.kind === "duration") return `${known.milliseconds / 1000} seconds`;
  return known.kind === "number" ? String(known.value) : `a ${known.kind}`;
}
