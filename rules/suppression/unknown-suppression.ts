import { defineCheck } from "../../src/lint/check.js";
import { directiveFault } from "./directive-faults.js";

export const unknownSuppression = defineCheck({
  name: "unknown-suppression",
  group: "semantic",
  default: "advice",
  summary: "A comment looks as if it silenced a check, but does not.",
  why: "The spacing is fixed, the name must exist, and each name needs a directive of its own.",
  example: { bad: "l = 1  # buildifier: disable=confusng-name", good: "l = 1  # buildifier: disable=confusing-name" },
  fix: {
    safety: "unsafe",
    title: () => "Correct the directive",
    does: "Rewrites the directive as it was probably meant.",
  },
  visit: (file) => ({
    done() {
      for (const comment of file.facts.module.comments) {
        const fault = directiveFault(comment, file.checkNames);
        if (fault) file.report(comment, fault.message, { unsafeFix: fault.unsafeFix });
      }
    },
  }),
});
