import { type FileFacts, hasKnownApi } from "../../src/analysis/file-facts.js";
import { didYouMean, nearest } from "../../src/base/suggest.js";
import { defineCheck } from "../../src/lint/check.js";
import { respell, SUGGESTION_FIX } from "../../src/lint/edits.js";
import { LUCICFG_VERSION } from "../../src/lucicfg/version.js";
import { literalString } from "../../src/syntax/literals.js";
import { calledName, isPositional } from "../../src/syntax/shapes.js";

export const apiUnknownMember = defineCheck({
  name: "api-unknown-member",
  group: "semantic",
  default: "advice",
  summary: "A member of lucicfg's API does not exist.",
  why: "It is misspelt, belongs to another namespace, or has been removed. A file that tests for it with `hasattr` is left alone, and so is code under a test of `lucicfg.version()`.",
  example: { bad: "TIMEOUT = 5 * time.minutes", good: "TIMEOUT = 5 * time.minute" },
  fix: SUGGESTION_FIX,
  applies: hasKnownApi,
  isEvaluated: true,
  visit(file) {
    const { values, scopes } = file.facts;
    let tested: ReadonlySet<string> | undefined;
    return {
      Dot(dot) {
        const { member, end } = dot;
        const owner = values.resolve(dot.object);
        if (
          owner?.kind !== "api" ||
          owner.entry.kind === "value" ||
          (owner.entry.kind === "namespace" && owner.entry.isOpen) ||
          values.resolve(dot)
        )
          return;
        if ((tested ??= testedMembers(file.facts)).has(`${owner.name}.${member}`)) return;
        if (file.facts.isGuardedByVersion(dot)) return file.markSuppressionsUsed(dot);
        const span = { start: end - member.length, end };
        const message = `\`${owner.name}\` has no member \`${member}\` in lucicfg ${LUCICFG_VERSION}.`;
        const sibling = nearest(member, values.api.membersOf(owner.name));
        const namespace =
          sibling === undefined
            ? values.api.membersOf("").find((each) => values.api.has(`${each}.${member}`))
            : undefined;
        if (namespace === undefined) return file.report(span, message + didYouMean(sibling), respell(span, sibling));
        const isVisible = dot.object.kind === "Name" && !scopes.binds(namespace);
        file.report(
          span,
          message + didYouMean({ text: `${namespace}.${member}` }),
          respell(dot.object, { text: namespace, isSure: isVisible }),
        );
      },
    };
  },
});

function testedMembers({ nodes, values }: FileFacts): Set<string> {
  const tests = nodes.flatMap((node) =>
    node.kind === "Call" && calledName(node) === "hasattr" ? [node.args.filter(isPositional)] : [],
  );
  return new Set(tests.map(([object, member]) => `${object && values.apiName(object)}.${literalString(member)}`));
}
