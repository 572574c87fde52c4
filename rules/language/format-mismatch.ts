import { defineCheck } from "../../src/lint/check.js";
import { braceFault, parseBraces, parsePercent, percentFault } from "../../src/starlark/format-strings.js";
import { literalString, literalValue } from "../../src/syntax/literals.js";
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
        if (operator === "%") check(left, (text) => faultOfPercent(text, unparenthesized(right)));
      },
      Call(call) {
        if (call.callee.kind === "Dot" && call.callee.member === "format")
          check(call.callee.object, (text) => faultOfBraces(text, call));
      },
    };
  },
});

function faultOfPercent(text: string, operand: Expression): string | undefined {
  const template = parsePercent(text);
  const isSingle = operand.kind === "List" || literalValue(operand) !== undefined;
  const given = operand.kind === "Tuple" ? operand.elements.length : isSingle ? 1 : undefined;
  const keys = new Set(
    operand.kind === "Dict" ? operand.entries.map(({ key }) => literalValue(key)?.value) : [undefined],
  );
  const unmatched = keys.has(undefined)
    ? undefined
    : template.pieces.find(({ key }) => key !== undefined && !keys.has(key));
  return percentFault(template, given) ?? (unmatched && `\`${unmatched.form}\` has no matching key in the dict.`);
}

function faultOfBraces(text: string, call: Call): string | undefined {
  const template = parseBraces(text);
  if (hasStarArgument(call)) return template.fault;
  return braceFault(template, call.args.filter(isPositional).length, (name) => !!keywordArgument(call, name));
}
