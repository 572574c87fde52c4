import type { FileFacts } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/analysis/literals.js";
import { defineCheck, type Edit } from "../../src/lint/check.js";
import { commentLines, insert, linesOf, removeStatement } from "../../src/lint/edits.js";
import { hasMarker, ownComments } from "../../src/syntax/comments.js";
import { topLevelLoads } from "../../src/syntax/shapes.js";
import { stringValue } from "../../src/syntax/strings.js";
import type { Load } from "../../src/syntax/tree.js";

export const sameOriginLoad = defineCheck({
  name: "same-origin-load",
  summary: "Two statements load from the same module.",
  why: "One statement shows at a glance all that is taken from a module.",
  example: { bad: 'load("//lib.star", "ci")\nload("//lib.star", "cq")', good: 'load("//lib.star", "ci", "cq")' },
  fix: "Safe: moves the items into the first statement. A module runs only once anyway.",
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

/** Each comment in or behind the statement goes above the item that it is nearest to. */
function merge(facts: FileFacts, statement: Load, into: Load): Edit[] | undefined {
  // A marker on the whole statement would lose its effect.
  if (["@unused", "disable="].some((marker) => hasMarker(ownComments(statement), marker))) return undefined;
  const { source } = facts;
  let from = statement.start;
  const items = statement.items.map((item, index) => {
    const next = statement.items[index + 1];
    const until = next
      ? Math.min(next.start, source.lineEnd(item.endLine))
      : (linesOf(facts, statement) ?? statement).end;
    const comments = commentLines(facts.commentsIn({ start: from, end: until }), "    ");
    from = until;
    return `,${comments ? `\n    ${comments}` : " "}${item.alias ? `${item.alias.name} = ` : ""}${item.symbol.text}`;
  });
  return [...insert(into.module.end, items.join("")), ...removeStatement(facts, statement)];
}
