// Checks a rename by evaluating the project before and after it.

import path from "node:path";
import { tally } from "../../base/multimap.js";
import { quoted } from "../../base/wording.js";
import type { Finding } from "../../findings/finding.js";
import { argumentsOf, declarationsOf } from "../../lucicfg/declarations.js";
import { findingOf, outcomeOf } from "../../lucicfg/findings.js";
import { cutTo, PlainDataMaker, type PlainData } from "../../lucicfg/plain-data.js";
import type { ScriptRun } from "../../lucicfg/run-script.js";
import type { EntryPoint } from "../../lucicfg/script.js";
import { Doubt } from "../../starlark/errors.js";
import { textOf } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";

export interface RenameTrial {
  readonly scripts: readonly EntryPoint[];
  /** The texts that differ from the disk, by path. */
  readonly before: ReadonlyMap<string, string>;
  readonly after: ReadonlyMap<string, string>;
  readonly oldName: string;
  readonly newName: string;
  /** Whether it is the name of a declaration, which may show in what is generated. */
  readonly isDeclared: boolean;
}

/** One thing that a run has declared or generated. */
interface Effect {
  readonly subject: string;
  readonly text: string;
}

function effectsOf({ script, outputs }: ScriptRun): Effect[] {
  const maker = new PlainDataMaker();
  const dataOf = (value: Value): PlainData => cutTo(maker.of(value), 200_000).data;
  const declared = declarationsOf(script.graph).map(({ node, rule, name, place }) => ({
    subject: `${rule} ${quoted(name)}, at ${path.basename(place.module.file)}:${place.module.source.lineAt(place.start)}`,
    text: JSON.stringify([rule, name, argumentsOf(node, dataOf).map((each) => [each.name, each.value])], undefined, 1),
  }));
  const files = !outputs || outputs instanceof Doubt ? [] : [...outputs.files];
  const generated = files.map(([name, file]) => ({
    subject: `the generated file ${quoted(name)}`,
    text: `${name}\n${file instanceof Doubt ? "" : textOf(file.bytes)}`,
  }));
  return [...declared, ...generated];
}

/** The first item of a list that the other one lacks, or has less often. */
function firstSurplus<Item>(
  items: readonly Item[],
  others: readonly Item[],
  keyOf: (item: Item) => string,
): Item | undefined {
  const counts = tally(others.map(keyOf));
  return items.find((item) => {
    const key = keyOf(item);
    const left = counts.get(key) ?? 0;
    counts.set(key, left - 1);
    return left === 0;
  });
}

/** Why the rename would change what the project means, or undefined if it would not. */
export function objectionTo(
  trial: RenameTrial,
  run: (texts: ReadonlyMap<string, string>, entry: EntryPoint) => ScriptRun,
): string | undefined {
  const { oldName, newName, isDeclared } = trial;
  const asBefore = (text: string): string => text.replaceAll(newName, oldName);
  // A new name can sort differently, so then only the lines count, and not their order.
  const contentOf = ({ text }: Effect): string =>
    isDeclared ? asBefore(text).replace(/,$/gm, "").split("\n").sort().join("\n") : text;
  const findingsOfRun = (each: ScriptRun): Finding[] => [
    ...each.script.mistakes.all.map(findingOf),
    ...outcomeOf(each).gaps,
  ];
  for (const entry of trial.scripts) {
    const before = run(trial.before, entry);
    const after = run(trial.after, entry);
    const finding = firstSurplus(findingsOfRun(after), findingsOfRun(before), ({ message }) => asBefore(message));
    if (finding)
      return `After the rename, ${path.basename(finding.file ?? "")}:${finding.start.line} would have a finding: ${finding.message}`;
    const old = effectsOf(before);
    const fresh = effectsOf(after);
    const changed = firstSurplus(old, fresh, contentOf) ?? firstSurplus(fresh, old, contentOf);
    if (changed) return `The rename would change ${changed.subject}.`;
  }
  return undefined;
}
