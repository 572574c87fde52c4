// What the formatter accepts, as `lucicfg fmt` does, while lucicfg's interpreter refuses the file before it runs any of it.
import { COMPARISONS } from "../../src/analysis/types.js";
import type { Visitor } from "../../src/lint/check-interface.js";
import type { CheckedFile } from "../../src/lint/check.js";
import { withoutNewerCharacters } from "../../src/starlark/values/characters.js";
import { isAscii } from "../../src/starlark/values/runes.js";
import { isPositional, unparenthesized } from "../../src/syntax/shapes.js";
import type { Expression, NumberLiteral, Span } from "../../src/syntax/tree.js";

const MAX_ARGUMENTS = 255;
const NO_TYPES = "Starlark has no type annotations. Remove this one, or give the type in the docstring.";

export function visitRefusedSyntax(file: CheckedFile): Visitor {
  const { text } = file.facts.source;
  const isBeyondAscii = !isAscii(text);
  const checkTarget = (target: Expression): void => {
    const node = unparenthesized(target);
    if (node.kind === "List" || node.kind === "Tuple") node.elements.forEach(checkTarget);
    else if (node.kind !== "Name" && node.kind !== "Index" && node.kind !== "Dot")
      file.report(node, "This cannot be assigned to. Only a name, an item such as `a[i]` or a field can.");
  };
  const checkName = (name: string, span: Span): void => {
    if (isBeyondAscii && /[^\p{L}\d_]/u.test(withoutNewerCharacters(name)))
      file.report(span, `\`${name}\` is no name in Starlark. Use only letters, \`_\` and the digits 0 to 9.`);
  };
  const needsParentheses = (node: Expression): void => {
    if (node.kind === "Lambda") file.report(node, "A lambda needs parentheses here.");
  };
  return {
    Name: (node) => checkName(node.name, node),
    Dot: ({ member, end }) => checkName(member, { start: end - member.length, end }),
    Number(node) {
      const fault = numberFault(node, text.charAt(node.end));
      if (fault) file.report(node, fault);
    },
    Set: (node) => file.report(node, "Starlark has no `{a, b}` for a set. Write `set([a, b])`."),
    Binary(node) {
      const { operator, left, right } = node;
      needsParentheses(right);
      if (COMPARISONS.has(operator) && left.kind === "Binary" && COMPARISONS.has(left.operator))
        file.report(node, `Starlark has no chains of comparisons. Write \`a ${left.operator} b and b ${operator} c\`.`);
    },
    Conditional: ({ condition }) => needsParentheses(condition),
    Unary: ({ operand }) => needsParentheses(operand),
    Call({ args }) {
      const surplus =
        args.length > MAX_ARGUMENTS &&
        (args.filter(isPositional)[MAX_ARGUMENTS] ??
          args.filter(({ kind }) => kind === "KeywordArgument")[MAX_ARGUMENTS]);
      if (surplus)
        file.report(
          surplus,
          `A call can have at most ${MAX_ARGUMENTS} positional arguments, and as many keywords. Pass the rest with \`*\` or \`**\`.`,
        );
    },
    Parameter({ annotation }) {
      if (annotation) file.report(annotation, NO_TYPES);
    },
    Def({ returns }) {
      if (returns) file.report(returns, NO_TYPES);
    },
    Lambda({ parameters, body }) {
      const last = parameters.at(-1);
      if (last && /^(?:[\s\\]|#.*\n)*,/.test(text.slice(last.end, body.start)))
        file.report(last, "No comma can follow the last parameter of a lambda. Remove it.");
    },
    Assignment({ operator, target }) {
      const { kind } = unparenthesized(target);
      if (operator === "=" || (kind !== "List" && kind !== "Tuple")) checkTarget(target);
      else file.report(target, `\`${operator}\` changes only one value. Write a statement for each.`);
    },
    Branch({ condition }) {
      if (condition?.kind === "Tuple" && condition.bare)
        file.report(condition, "A condition cannot be several values with commas. Join them with `and` or `or`.");
    },
    For: ({ target }) => checkTarget(target),
    ForClause({ target, iterable }) {
      checkTarget(target);
      needsParentheses(iterable);
    },
  };
}

/** @param next The character after it. */
function numberFault({ text }: NumberLiteral, next: string): string | undefined {
  if (/^0+[1-7]\d*$/.test(text)) return `Starlark has no octal numbers of this form. Write \`0o${text.slice(1)}\`.`;
  if (/^0[ob]/i.test(text) && BigInt(text) >= 2n ** 63n)
    return "An octal or binary number can have at most 63 bits. Write it in hexadecimal.";
  if (/^[\d.]*[.e]/i.test(text) && Number(text) === Infinity) return "This number is too large for a float.";
  const runsOn = (next === "e" && /^[\d.]+$/.test(text)) || (next === "o" && text === "0");
  return runsOn ? "Starlark takes the next word for a part of this number. Put a space between them." : undefined;
}
