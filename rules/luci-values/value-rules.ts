import type { FileFacts } from "../../src/analysis/file-facts.js";
import { listed, quoted } from "../../src/analysis/literals.js";
import type { ApiCall } from "../../src/analysis/luci/api-calls.js";
import type { Known } from "../../src/analysis/values.js";
import type { CheckedFile, Visitor } from "../../src/lint/check.js";
import type { Expression } from "../../src/syntax/tree.js";

/** Who refuses a value. Only lucicfg does so before the configuration is uploaded. */
export type Refuser = "lucicfg" | "Change Verifier" | "Buildbucket" | "Scheduler" | "Milo" | "LUCI Notify";

/** One row of a table of rules on literal values. */
export interface ValueRule {
  /** The functions. Without this, every function that has one of the parameters. */
  readonly of?: readonly string[];
  readonly parameters: readonly string[];
  /** What is judged, if not the argument as a whole. `each` is a list's elements, or else the argument itself. */
  readonly part?: "elements" | "each" | "keys" | "values";
  readonly when?: (call: ApiCall) => boolean;
  readonly by: Refuser;
  /** What it does with a bad value, if it does not refuse it. */
  readonly verb?: string;
  /** How the value must be, as it goes on after "It must", or undefined if it is fine. */
  readonly judge: Judge;
}

export type Judge = (value: Known) => string | undefined;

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

/** Turns a table into the `visit` of a check. A value gets one finding at most, from the first row that refuses it. */
export function visitValues(rules: readonly ValueRule[]): (file: CheckedFile) => Visitor {
  return (file) => ({
    done() {
      if (file.facts.apiCalls.length === 0) return;
      const reported = new Set<Expression>();
      for (const rule of rules) for (const parameter of rule.parameters) applyRule(file, rule, parameter, reported);
    },
  });
}

function applyRule(file: CheckedFile, rule: ValueRule, parameter: string, reported: Set<Expression>): void {
  for (const argument of file.facts.apiArguments(parameter)) {
    if (rule.of?.includes(argument.function) === false || rule.when?.(argument.call) === false) continue;
    for (const expression of partsOf(file.facts, argument.value, rule.part)) {
      const known = file.facts.values.known(expression);
      const must = known && known.kind !== "None" && !reported.has(expression) ? rule.judge(known) : undefined;
      if (!known || must === undefined) continue;
      reported.add(expression);
      const place = `${expression === argument.value ? "as" : "in"} \`${parameter}\` of \`${argument.function}\``;
      file.report(expression, `${rule.by} ${rule.verb ?? "refuses"} ${shown(known)} ${place}. It must ${must}.`);
    }
  }
}

export function partsOf(
  { values }: FileFacts,
  argument: Expression | undefined,
  part: ValueRule["part"],
): readonly Expression[] {
  if (!argument || !part) return argument ? [argument] : [];
  const known = values.known(argument);
  if (part === "keys" || part === "values")
    return known?.kind === "dict" ? known.entries.map((each) => (part === "keys" ? each.key : each.value)) : [];
  return known?.kind === "list" ? known.elements : part === "each" ? [argument] : [];
}

function shown(known: Known): string {
  if (known.kind === "string") return quoted(known.value);
  if (known.kind === "duration") return `${known.milliseconds / 1000} seconds`;
  return known.kind === "number" ? String(known.value) : `a ${known.kind}`;
}
