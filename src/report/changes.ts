import { tally } from "../base/multimap.js";
import { count } from "../base/wording.js";
import { type OutputChange } from "../changes/compare.js";
import { describeChanges, isAdded, isRemoved } from "../changes/describe.js";
import { shortPathInCache } from "../files/package-cache.js";
import { shownPath } from "../files/paths.js";
import { type Finding } from "../findings/finding.js";
import { jsonLines, safeJson, visible, visibleLine } from "./escape.js";
import { publicFinding } from "./json.js";
import { diffLine, type Style } from "./style.js";

// The output of `--show-changes`.

export function changesText(changes: readonly OutputChange[], cwd: string, namesAll: boolean, style: Style): string[] {
  const blocks = describeChanges(changes, {
    namesAll,
    shownPath: (file) => shortPathInCache(file) ?? shownPath(cwd, file),
  });
  return blocks.map(([heading = "", ...rows]) => {
    const body = rows.map((row) => painted(visibleLine(row), style));
    return `${[style.bold(painted(visible(heading), style)), ...body].join("\n")}\n\n`;
  });
}

function painted(line: string, style: Style): string {
  const [, indent = "", text = ""] = /^( {0,6})(.*)$/s.exec(line) ?? [];
  return indent + (/^[~>] /.test(text) ? style.yellow(text) : diffLine(style, text));
}

export function* changesJson(
  changes: readonly OutputChange[],
  findings: readonly Finding[],
  cwd: string,
): Iterable<string> {
  yield '{"changes":[';
  yield* jsonLines(changes, ({ file, thing, field, before = null, after = null }) => ({
    file,
    item: `${thing.kind} ${thing.name}`,
    field,
    before,
    after,
  }));
  yield `],"findings":${safeJson(findings.map((each) => publicFinding(each, cwd)))}}\n`;
}

/** Such as `740 builders changed, 1 view added`. */
export function changesSummary(changes: readonly OutputChange[]): string {
  const verbOf = (change: OutputChange): string =>
    (isAdded(change) && "added") || (isRemoved(change) && "removed") || "changed";
  const things = new Map(
    changes.map((each) => [[each.file, each.thing.kind, each.thing.name, verbOf(each)].join("\0"), each]),
  );
  const counts = tally(Array.from(things.values(), (each) => `${each.thing.kind}\0${verbOf(each)}`));
  const parts = Array.from(counts, ([key, number]) => {
    const [kind = "", verb] = key.split("\0");
    return `${count(number, kind)} ${verb}`;
  });
  return `${parts.join(", ")}.`;
}
