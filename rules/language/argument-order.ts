import { defineCheck } from "../../src/lint/check.js";
import { argumentRank } from "../../src/syntax/shapes.js";
import type { Def, Lambda, Parameter } from "../../src/syntax/tree.js";

const KINDS = ["A positional argument", "A keyword argument", "A `*` argument", "A `**` argument"];

export const argumentOrder = defineCheck({
  name: "argument-order",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "Arguments or parameters are in an order that Starlark refuses.",
  why: "A call takes positional arguments, keywords, one `*` and one `**`, in that order. Unlike in Python, no keyword may follow `*args`.",
  example: { bad: "x = max(key = len, [])", good: "x = max([], key = len)" },
  visit(file) {
    const checkSignature = ({ parameters }: Def | Lambda): void => {
      const fault = signatureFault(parameters);
      if (fault) file.report(...fault);
    };
    return {
      Def: checkSignature,
      Lambda: checkSignature,
      Call({ args }) {
        let highest = 0;
        for (const argument of args) {
          const rank = argumentRank(argument);
          if (rank < highest)
            return file.report(
              argument,
              `${KINDS[rank]} cannot follow ${KINDS[highest]?.toLowerCase()}. Move it forward.`,
            );
          if (rank === highest && argument.kind === "StarArgument") {
            return file.report(argument, `A call can have only one \`${argument.stars}\` argument. Join the two.`);
          }
          highest = rank;
        }
      },
    };
  },
});

function signatureFault(parameters: readonly Parameter[]): [Parameter, string] | undefined {
  const seen = { optional: false, star: false, kwargs: false };
  for (const [index, parameter] of parameters.entries()) {
    const { stars, name, defaultValue } = parameter;
    if (seen.kwargs) return [parameter, "No parameter can follow the `**` parameter. Move it forward."];
    if (stars === "*" && seen.star) return [parameter, "A function can have only one `*` parameter. Remove this one."];
    if (!name && !parameters.slice(index + 1).some((later) => !later.stars))
      return [parameter, "A bare `*` needs a named parameter after it. Remove it."];
    if (!stars && !defaultValue && seen.optional && !seen.star) {
      return [parameter, "A required parameter cannot follow an optional one. Move it forward, or give it a default."];
    }
    seen.optional ||= defaultValue !== undefined;
    seen.star ||= stars === "*";
    seen.kwargs ||= stars === "**";
  }
  return undefined;
}
