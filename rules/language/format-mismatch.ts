import { literalString, literalValue } from "../../src/syntax/literals.js";
import { count } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { hasStarArgument, isPositional, keywordArgument, unparenthesized } from "../../src/syntax/shapes.js";
import type { Call, Expression } from "../../src/syntax/tree.js";

export const formatMismatch = defineCheck({
  name: "format-mismatch",
  group: "semantic",
  default: "advice",
  summary: "A string cannot be filled by its `%` or `.format`.",
  why: "It fails when it runs, often on an error path that nobody has tried. Starlark has no widths, flags or precisions.",
  example: { bad: 'x = "%s/%s" % ("ci",)', good: 'x = "%s/%s" % ("ci", "linux")' },
  isEvaluated: true,
  visit(file) {
    const check = (template: Expression, faultOf: (text: string) => string | undefined): void => {
      const text = literalString(template);
      const fault = text === undefined ? undefined : faultOf(text);
      if (fault) file.report(unparenthesized(template), fault);
    };
    return {
      Binary({ operator, left, right }) {
        if (operator === "%") check(left, (text) => percentFault(text, unparenthesized(right)));
      },
      Call(call) {
        if (call.callee.kind === "Dot" && call.callee.member === "format")
          check(call.callee.object, (text) => braceFault(text, call));
      },
    };
  },
});

function percentFault(template: string, operand: Expression): string | undefined {
  const isSingle = operand.kind === "List" || literalValue(operand) !== undefined;
  const given = operand.kind === "Tuple" ? operand.elements.length : isSingle ? 1 : undefined;
  const keys =
    operand.kind === "Dict" ? new Set(operand.entries.map(({ key }) => literalValue(key)?.value)) : undefined;
  let wanted = 0;
  for (const [form, key, conversion = ""] of template.matchAll(/%(?:\(([^)]*)\))?([^]?)/gu)) {
    if (conversion === "%") continue;
    if (conversion === "") return `The string ends in an unfinished \`${form}\`. Write \`%%\` for a percent sign.`;
    if (!"srdioxXefgEFGc".includes(conversion))
      return `\`${form}\` is no conversion; Starlark has no flags, widths or precisions. Use \`%s\`, \`%d\` or \`%%\`.`;
    if (key !== undefined && given !== undefined) return `\`${form}\` needs a dict on the right of \`%\`.`;
    if (key !== undefined && keys && !keys.has(undefined) && !keys.has(key))
      return `\`${form}\` has no matching key in the dict.`;
    wanted++;
  }
  return given === undefined || given === wanted
    ? undefined
    : `The string takes ${count(wanted, "value")} but gets ${given}.`;
}

function braceFault(template: string, call: Call): string | undefined {
  const positional = call.args.filter(isPositional).length;
  const styles = new Set<string>();
  let next = 0;
  for (const [form, field] of template.matchAll(/\{\{|\}\}|\{([^}]*)\}|[{}]/g)) {
    if (form.length === 1) return `A \`${form}\` has no partner. Write \`${form}${form}\` for the brace itself.`;
    if (field === undefined) continue;
    const [, name = "", conversion = "s", spec] = /^([^!:]*)(?:!([^:]*))?(?::([^]*))?$/.exec(field) ?? [];
    if (spec) return `Starlark has no format specifications such as the one in \`${form}\`. Remove it.`;
    if (conversion !== "s" && conversion !== "r") return `\`${form}\` has an unknown conversion. Use \`!s\` or \`!r\`.`;
    const index = name === "" ? next++ : /^\d+$/.test(name) ? Number(name) : undefined;
    if (index !== undefined && styles.add(name && "numbered").size > 1)
      return "The string mixes `{}` with numbered fields. Use one kind.";
    if (hasStarArgument(call)) continue;
    if (index === undefined && !keywordArgument(call, name)) return `\`${form}\` needs a keyword argument \`${name}\`.`;
    if (index !== undefined && index >= positional)
      return `The string takes at least ${count(index + 1, "positional argument")} but gets ${positional}.`;
  }
  return undefined;
}
