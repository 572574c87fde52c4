import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { matchCall } from "../../src/analysis/match-call.js";
import { memoize } from "../../src/base/memo.js";
import { defineCheck } from "../../src/lint/check.js";
import { respell, SUGGESTION_FIX } from "../../src/lint/edits.js";
import { Binder, signatureOf } from "../../src/starlark/signature.js";
import { dottedName } from "../../src/syntax/shapes.js";
import type { Def, Lambda } from "../../src/syntax/tree.js";

const FUNCTION = 'def pool(name, *, os = "Linux"):\n    return name + "-" + os\n\n';

export const callSignature = defineCheck({
  name: "call-signature",
  group: "semantic",
  default: "advice",
  summary: "A call does not fit the parameters of a function in this package.",
  why: "It fails when it runs. This catches the callers that were missed when a function changed.",
  example: { bad: `${FUNCTION}pool("ci", OS = "Mac")`, good: `${FUNCTION}pool("ci", os = "Mac")` },
  fix: SUGGESTION_FIX,
  applies: isLucicfgModule,
  isEvaluated: true,
  visit(file) {
    const bindersOf = memoize(({ parameters }: Def | Lambda) =>
      memoize((name: string) => new Binder(name, signatureOf(parameters))),
    );
    return {
      Call(call) {
        const callee = file.facts.values.resolve(call.callee);
        if (callee?.kind !== "function" || callee.document.isForeign) return;
        const binder = bindersOf(callee.node)(dottedName(call.callee) ?? "The function");
        const { mismatches, missing } = matchCall(call, binder);
        for (const { span, message, suggestion } of mismatches) file.report(span, message, respell(span, suggestion));
        if (mismatches.length === 0 && missing.length > 0) file.report(call.callee, binder.describeMissing(missing));
      },
    };
  },
});
