import { tally } from "../base/multimap.js";
import { compareStrings } from "../base/order.js";
import { visible } from "./escape.js";
import { fixFlags, type Format } from "./report.js";

/** In place of the findings, how many there are of each category, the largest first. */
export const statistics: Format = {
  detail: {},
  *render({ findings }) {
    const totals = [...tally(findings.map(({ category }) => category))].sort(
      ([a, m], [b, n]) => n - m || compareStrings(a, b),
    );
    const fixable = (safe: boolean): Map<string, number> =>
      tally(findings.filter(({ fix }) => fix?.safe === safe).map(({ category }) => category));
    const kinds = [true, false].map((safe) => ({ flags: fixFlags({ safe }), counts: fixable(safe) }));
    const known = tally(findings.filter(({ isKnown }) => isKnown).map(({ category }) => category));
    const width = Math.max(...totals.map(([category]) => category.length));
    for (const [category, total] of totals) {
      const fixes = kinds.flatMap(({ flags, counts }) =>
        counts.has(category) ? [`${counts.get(category)} with ${flags}`] : [],
      );
      const line = `${String(total).padStart(String(totals[0]?.[1]).length)}  ${category.padEnd(width)}`;
      const remarks = [
        known.has(category) && `${known.get(category)} known to the baseline`,
        fixes.length > 0 && `fixable: ${fixes.join(", ")}`,
      ].filter(Boolean);
      yield `${visible(`${line}  ${remarks.join("; ")}`.trimEnd())}\n`;
    }
  },
};
