import type { FileFacts } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/base/wording.js";
import type { Edit } from "../../src/findings/finding.js";
import { compareModuleStrings } from "../../src/format/load-order.js";
import { type CheckedFile, defineCheck } from "../../src/lint/check.js";
import { linesWithComments, textOfLines } from "../../src/lint/edits.js";
import { isProtoLoad } from "../../src/syntax/shapes.js";
import { stringValue } from "../../src/syntax/strings.js";
import type { Load } from "../../src/syntax/tree.js";

export const outOfOrderLoad = defineCheck({
  name: "out-of-order-load",
  group: "lucicfg",
  default: "off",
  summary: "Neighbouring `load` statements are not sorted.",
  why: "A fixed order, other packages first, makes a load easy to find and avoids merge conflicts.",
  example: {
    bad: 'load("//b.star", "b")\nload("//a.star", "a")',
    good: 'load("//a.star", "a")\nload("//b.star", "b")',
  },
  fix: {
    safety: "unsafe",
    title: () => "Sort the loads",
    does: "Sorts the statements with their comments, so the modules run in another order.",
  },
  visit: (file) => ({
    done() {
      const run: Load[] = [];
      for (const entry of [...file.facts.module.body.entries, undefined]) {
        if (entry?.kind === "Load") run.push(entry);
        else if (run.length > 0) checkRun(file, run.splice(0));
      }
    },
  }),
});

function checkRun(file: CheckedFile, run: readonly Load[]): void {
  const misplaced = run.flatMap((load, index) => {
    const previous = run[index - 1];
    return previous && compare(load, previous) < 0 ? [{ load, previous }] : [];
  });
  if (misplaced.length === 0) return;
  // An earlier module may be what registers the protos.
  const needsItsOrder = run.some((load, index) => isProtoLoad(load) && !isProtoLoad(run[index - 1] ?? load));
  const unsafeFix =
    needsItsOrder || misplaced.some(({ load }) => file.isSilenced(load)) ? undefined : sort(file.facts, run);
  for (const { load, previous } of misplaced) {
    const message = `Load ${quoted(stringValue(load.module))} before ${quoted(stringValue(previous.module))}.`;
    file.report(load, message, { unsafeFix });
  }
}

function compare(a: Load, b: Load): number {
  return compareModuleStrings(stringValue(a.module), stringValue(b.module));
}

function sort(facts: FileFacts, run: readonly Load[]): Edit[] {
  const slots = run.map((load) => ({ load, lines: linesWithComments(facts, load) }));
  const ownLines = slots.every(({ lines }) => lines);
  const sorted = slots.toSorted((a, b) => compare(a.load, b.load));
  return slots.map((slot, index) => {
    const { load, lines } = sorted[index] ?? slot;
    const { start, end } = (ownLines && slot.lines) || slot.load;
    return {
      start,
      end,
      text: ownLines && lines ? textOfLines(facts, lines) : facts.source.text.slice(load.start, load.end),
    };
  });
}
