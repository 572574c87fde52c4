// Puts single mistakes into a project, in memory, and lists those that bring no finding. Not every mistake makes
// `lucicfg generate` fail. Given that program, the script asks it about each one; otherwise the list is there to be
// read.
//
//   npm run mutate -- DIRECTORY [--each N] [--seed N] [--lucicfg PROGRAM --script main.star]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { addTo, tally } from "../../src/base/multimap.js";
import { shortened } from "../../src/base/wording.js";
import { gistOf } from "../../src/engine/guarded-fixes.js";
import { applyEdits } from "../../src/findings/edits.js";
import { diskLoader, LOADER_ROOT } from "../../src/library/loaders.js";
import { snapshotOf, taskFor } from "../../src/library/snapshot.js";
import type { Source } from "../../src/syntax/text/source.js";
import { randomSource, starFilesIn, writeFile } from "../reference.js";
import { type Mistake, mistakesIn } from "./mistakes.js";

const text = { type: "string" } as const;
const options = {
  each: { ...text, default: "20" },
  seed: { ...text, default: "1" },
  lucicfg: text,
  script: { ...text, default: "main.star" },
};
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const [directory = "."] = positionals;
const disk = diskLoader(directory);
const names = starFilesIn(directory);

/** The semantic findings, with one file replaced. */
function findingsWith(name?: string, content = ""): string[] {
  const engine = snapshotOf({ ...disk, read: (each) => (each === name ? content : disk.read(each)) });
  const findings = names.flatMap(
    (each) => engine.check(taskFor(each, ["none", "+semantic", "-api-deprecated"])).findings,
  );
  return findings.map(gistOf);
}

function isRefusedBy(lucicfg: string, name: string, content: string): boolean {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-mutate-"));
  fs.cpSync(directory, copy, { recursive: true });
  writeFile(path.join(copy, name), content);
  const { status } = spawnSync(lucicfg, ["generate", "-config-dir", "-", values.script], {
    cwd: copy,
    stdio: "ignore",
  });
  fs.rmSync(copy, { recursive: true });
  return status !== 0;
}

const before = new Set(findingsWith());
const { graph } = snapshotOf(disk);
const byKind = new Map<string, { name: string; source: Source; mistake: Mistake }[]>();
for (const name of names) {
  const parsed = graph.parsed(path.join(LOADER_ROOT, name));
  if (parsed)
    for (const mistake of mistakesIn(parsed)) addTo(byKind, mistake.kind, { name, source: parsed.source, mistake });
}

const random = randomSource(Number(values.seed));
const table: Record<string, Record<string, number>> = {};
for (const [kind, candidates] of byKind) {
  const outcomes: string[] = [];
  while (outcomes.length < Number(values.each) && candidates.length > 0) {
    for (const { name, source, mistake } of candidates.splice(random(candidates.length), 1)) {
      const content = applyEdits(source.text, [mistake]);
      const [found] = findingsWith(name, content).filter((gist) => !before.has(gist));
      const mustFail = values.lucicfg === undefined ? undefined : isRefusedBy(values.lucicfg, name, content);
      const outcome = found
        ? mustFail === false
          ? "found, but generates"
          : "found"
        : mustFail
          ? "missed"
          : mustFail === false
            ? "harmless"
            : "silent";
      outcomes.push(outcome);
      const line = source.lineAt(mistake.start);
      const shown = shortened(source.text.slice(mistake.start, source.lineEnd(line)), 70);
      if (outcome !== "found" && outcome !== "harmless")
        console.log(`${outcome}: ${name}:${line}: ${kind}: ${shown} ${found ?? ""}`);
    }
  }
  table[kind] = Object.fromEntries(tally(outcomes));
}
console.table(table);
