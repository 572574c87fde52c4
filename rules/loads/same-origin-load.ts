import type { FileFacts } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/base/wording.js";
import type { Edit } from "../../src/findings/finding.js";
import { defineCheck } from "../../src/lint/check.js";
import {
  commentLines,
  insert,
  isDirective,
  linesWithComments,
  removeStatement,
  replace,
} from "../../src/lint/edits.js";
import { commentsAt, ownComments } from "../../src/syntax/comments/comments.js";
import { topLevelLoads } from "../../src/syntax/shapes.js";
import { stringValue } from "../../src/syntax/strings.js";
import type { Load } from "../../src/syntax/tree.js";

export const sameOriginLoad = defineCheck({
  name: "same-origin-load",
  group: "lucicfg",
  default: "on",
  summary: "Two statements load from the same module.",
  why: "One statement shows at a glance all that is taken from a module.",
  example: { bad: 'load("//lib.star", "ci")\nload("//lib.star", "cq")', good: 'load("//lib.star", "ci", "cq")' },
  fix: {
    safety: "safe",
    title: () => "Merge the loads of this module",
    does: "Moves the items into the first statement. A module runs only once anyway.",
  },
  visit: (file) => ({
    done() {
      const firsts = new Map<string, Load>();
      for (const statement of topLevelLoads(file.facts.module)) {
        const module = stringValue(statement.module);
        const first = firsts.get(module);
        firsts.set(module, first ?? statement);
        if (!first) continue;
        const message = `${quoted(module)} is already loaded on line ${first.line}. Merge the two statements.`;
        file.report(statement.module, message, { safeFix: merge(file.facts, statement, first) });
      }
    },
  }),
});

/** Each comment above, in or behind the statement goes above the item that it is nearest to. */
function merge(facts: FileFacts, statement: Load, into: Load): Edit[] | undefined {
  const { source } = facts;
  const lines = linesWithComments(facts, statement);
  const [inside, own] = [facts.commentsIn(into), [...ownComments(into), ...ownComments(statement)]];
  // No fix if there is a directive: after the merge, it would cover other items than before.
  if ([...own, ...inside.filter(({ line }) => line <= into.module.endLine)].some(isDirective)) return undefined;
  let from = (lines ?? statement).start;
  const items = statement.items.map((item, index) => {
    const next = statement.items[index + 1];
    const until = next ? Math.min(next.start, source.lineEnd(item.endLine)) : (lines ?? statement).end;
    const comments = commentLines(facts.commentsIn({ start: from, end: until }), "    ");
    from = until;
    return `${comments ? `\n    ${comments}` : " "}${item.alias ? `${item.alias.name} = ` : ""}${item.symbol.text}`;
  });
  const removal = lines ? replace(lines, "") : removeStatement(facts, statement);
  const behindModule = commentsAt(into.module, "trailing").at(-1);
  if (!behindModule) return [...insert(into.module.end, `,${items.join(",")}`), ...removal];
  const hasComma = source.text.slice(into.module.end, behindModule.start).includes(",");
  return hasComma ? [...insert(behindModule.end, `\n${items.join(",").trim()},`), ...removal] : undefined;
}
