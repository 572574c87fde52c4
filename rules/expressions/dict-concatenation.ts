import type { Edit } from "../../src/findings/finding.js";
import { type CheckedFile, defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import type { Binary, Expression, Span } from "../../src/syntax/tree.js";
import { alwaysHasType, anyHasType, operations } from "./typed.js";

export const dictConcatenation = defineCheck({
  name: "dict-concatenation",
  group: "lucicfg",
  default: "on",
  summary: "Dicts are joined with `+`.",
  why: "Starlark has dropped `+` for dicts; `|` joins them.",
  example: { bad: 'dimensions = BASE + {"os": "Linux"}', good: 'dimensions = BASE | {"os": "Linux"}' },
  fix: {
    safety: "unsafe",
    title: () => "Join the dicts with `|`",
    does: "Puts `|` for each `+` of the chain. The types are inferred, and may be wrong.",
  },
  visit(file) {
    const fixes = new Map<Binary, readonly Edit[] | undefined>();
    const { Binary, Assignment } = operations(file, ["+"], ({ node, span, sign, left, right }) => {
      if (!anyHasType(file, "dict", [left, right], span)) return;
      const unsafeFix = node.kind === "Binary" ? fixes.get(node) : fixFor(file, [left, right], [sign]);
      file.report(span, "Join dicts with `|`, not `+`.", { unsafeFix });
    });
    return {
      Assignment,
      Binary(node) {
        // Parents come first, so a node that is not yet known is the top of its chain.
        if (node.operator === "+" && !fixes.has(node)) {
          const chain = chainFrom(node);
          const operands = chain.flatMap(({ left, right }) => (left === chain.at(-1)?.left ? [left, right] : [right]));
          const signs = chain.map(({ operatorStart }) => ({ start: operatorStart, end: operatorStart + 1 }));
          const isSilenced = file.hasDirectives && chain.some((link) => file.isSilenced(file.facts.types.spanOf(link)));
          const fix = isSilenced ? undefined : fixFor(file, operands, signs.reverse());
          for (const link of chain) fixes.set(link, fix);
        }
        Binary?.(node);
      },
    };
  },
});

/** The additions of `a + b + c`, from the last to the first. `|` binds less tightly, so all change or none does. */
function chainFrom(top: Binary): Binary[] {
  const chain = [top];
  for (let link = top.left; link.kind === "Binary" && link.operator === "+"; link = link.left) chain.push(link);
  return chain;
}

function fixFor(file: CheckedFile, operands: readonly Expression[], signs: readonly Span[]): Edit[] | undefined {
  const joinsDicts = operands.some((operand) => alwaysHasType(file, "dict", operand));
  return joinsDicts ? signs.flatMap((sign) => replace(sign, "|")) : undefined;
}
