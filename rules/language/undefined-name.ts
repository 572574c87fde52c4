import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { memoize } from "../../src/base/memo.js";
import { didYouMean, Speller } from "../../src/base/suggest.js";
import { defineCheck } from "../../src/lint/check.js";
import { respell, SUGGESTION_FIX } from "../../src/lint/edits.js";
import { UNIVERSE } from "../../src/starlark/builtins/universe.js";
import type { Mention, Scope } from "../../src/syntax/scopes.js";

/** Suggestions need a list of all names that are visible in a scope, so only so many scopes of a file get them. */
const MAX_SCOPES = 200;

export const undefinedName = defineCheck({
  name: "undefined-name",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A name is used that nothing defines.",
  why: "lucicfg resolves every name before it runs a file, so even dead code fails. List extra predeclared names under `globals` in `.lucifmt.json`.",
  example: { bad: "TRUSTED = true", good: "TRUSTED = True" },
  fix: SUGGESTION_FIX,
  applies: isLucicfgModule,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      const { scopes, values, place } = file.facts;

      const isUndefined = ({ name: { name } }: Mention): boolean =>
        !values.api.has(name) && !UNIVERSE.has(name) && !place.globals.includes(name);
      let spellers = 0;
      const spellerIn = memoize((scope: Scope) =>
        ++spellers > MAX_SCOPES
          ? undefined
          : new Speller([...visibleIn(scope), ...UNIVERSE.keys(), ...values.api.membersOf(""), ...place.globals]),
      );
      for (const { name, scope } of scopes.free.filter(isUndefined)) {
        const meant = spellerIn(scope)?.suggest(name.name);
        file.report(
          name,
          `\`${name.name}\` is not defined.${didYouMean(meant) || " Define it or load it."}`,
          respell(name, meant),
        );
      }
    },
  }),
});

function visibleIn(scope: Scope | undefined): string[] {
  return scope ? [...scope.bindings.keys(), ...visibleIn(scope.parent)] : [];
}
