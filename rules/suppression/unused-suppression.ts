import { defineCheck } from "../../src/lint/check.js";
import { directiveFault } from "./directive-faults.js";

export const unusedSuppression = defineCheck({
  name: "unused-suppression",
  group: "semantic",
  default: "advice",
  summary: "A comment silences a check that finds nothing there.",
  why: "It is left over or misplaced, and will hide the next real finding.",
  example: { bad: "x = 1  # buildifier: disable=confusing-name", good: "l = 1  # buildifier: disable=confusing-name" },
  finishesLast: true,
  visit: (file) => ({
    done() {
      const idle = file.idleDirectives().filter(({ word }) => word !== "unused-suppression" && file.runs(word));
      for (const [comment, word] of new Map(idle.map((each) => [each.comment, each.word]))) {
        if (!directiveFault(comment, file.checkNames))
          file.report(comment, `\`${word}\` finds nothing here. Remove the directive.`);
      }
    },
  }),
});
