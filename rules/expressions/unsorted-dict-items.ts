import type { FileFacts } from "../../src/analysis/file-facts.js";
import { compareStrings } from "../../src/base/order.js";
import { quoted } from "../../src/base/wording.js";
import type { Edit } from "../../src/findings/finding.js";
import { defineCheck } from "../../src/lint/check.js";
import { commentLines, indentOf, replace } from "../../src/lint/edits.js";
import { hasMarker } from "../../src/syntax/comments/comments.js";
import { isBytes, stringBytes, stringValue } from "../../src/syntax/strings.js";
import type { Dict, DictEntry, StringLiteral } from "../../src/syntax/tree.js";

interface Keyed {
  readonly entry: DictEntry;
  readonly key: StringLiteral;
  readonly sortKey: string;
}

export const unsortedDictItems = defineCheck({
  name: "unsorted-dict-items",
  group: "lucicfg",
  default: "off",
  summary: "The string keys of a dict are not sorted.",
  why: "Sorted keys are easy to find and to merge. A comment with `@unsorted-dict-items` marks an order that is meant.",
  example: {
    bad: 'DIMENSIONS = {"os": "Linux", "cpu": "arm64"}',
    good: 'DIMENSIONS = {"cpu": "arm64", "os": "Linux"}',
  },
  fix: {
    safety: "unsafe",
    title: () => "Sort the entries",
    does: "Sorts the entries with their comments. A dict keeps its order, so loops over it change.",
  },
  visit(file) {
    const marked = file.facts.module.comments.flatMap((comment) =>
      comment.owner && hasMarker([comment], "@unsorted-dict-items") ? [comment.owner] : [],
    );
    marked.sort((a, b) => b.start - a.start);
    let exemptUntil = 0;
    return {
      Dict(dict) {
        while ((marked.at(-1)?.start ?? Infinity) <= dict.start)
          exemptUntil = Math.max(exemptUntil, marked.pop()?.end ?? 0);
        if (dict.end <= exemptUntil) return;
        const keyed = dict.entries.flatMap(keyedEntry);
        const misplaced = keyed.flatMap((each, index) => {
          const previous = keyed[index - 1];
          return previous && each.sortKey < previous.sortKey ? [{ ...each, previous }] : [];
        });
        if (misplaced.length === 0) return;
        const unsafeFix = misplaced.some(({ entry }) => file.isSilenced(entry))
          ? undefined
          : sort(file.facts, dict, keyed);
        for (const { entry, key, previous } of misplaced) {
          file.report(entry, `Put ${quoted(stringValue(key))} before ${quoted(stringValue(previous.key))}.`, {
            unsafeFix,
          });
        }
      },
    };
  },
});

function keyedEntry(entry: DictEntry): Keyed[] {
  const { key } = entry;
  if (key.kind !== "String" || isBytes(key)) return [];
  const bytes = stringBytes(key);
  return [{ entry, key, sortKey: `${bytes.startsWith("_") ? 2 : bytes === "//conditions:default" ? 1 : 0}${bytes}` }];
}

/** Entries with other keys keep their places. */
function sort(facts: FileFacts, dict: Dict, keyed: readonly Keyed[]): Edit[] {
  const sorted = keyed.toSorted((a, b) => compareStrings(a.sortKey, b.sortKey));
  const moved = new Map(keyed.map(({ entry }, index) => [entry, sorted[index]?.entry ?? entry]));
  const textOf = ({ start, end }: DictEntry): string => facts.source.text.slice(start, end);
  if (facts.commentsIn(dict).length === 0) return [...moved].flatMap(([slot, entry]) => replace(slot, textOf(entry)));

  const margin = indentOf(facts, dict);
  const indent = `${margin}    `;
  let above = facts.commentsIn({ start: dict.start, end: dict.entries[0]?.start ?? dict.end });
  // A comment behind the opening brace is about the dict, not about its first entry.
  const heading = above[0]?.line === dict.line ? `  ${above[0].text}` : "";
  if (heading) above = above.slice(1);
  const written = new Map<DictEntry, string>();
  dict.entries.forEach((entry, index) => {
    const gap = facts.commentsIn({ start: entry.end, end: dict.entries[index + 1]?.start ?? dict.end });
    const behind = gap[0]?.placement === "trailing" ? gap[0] : undefined;
    written.set(entry, `${indent}${commentLines(above, indent)}${textOf(entry)},${behind ? `  ${behind.text}` : ""}\n`);
    above = behind ? gap.slice(1) : gap;
  });
  const lines = dict.entries.map((slot) => written.get(moved.get(slot) ?? slot));
  return replace(
    dict,
    `{${heading}\n${lines.join("")}${above.map((comment) => `${indent}${comment.text}\n`).join("")}${margin}}`,
  );
}
