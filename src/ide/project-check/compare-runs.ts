// Checks a rename by evaluating the project before and after it.

import path from "node:path";
import { memoize } from "../../base/memo.js";
import { tally } from "../../base/multimap.js";
import { quoted } from "../../base/wording.js";
import type { Finding } from "../../findings/finding.js";
import { argumentsOf, declarationsOf, type SeenDeclaration } from "../../lucicfg/declarations.js";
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
  /** The same after each way to rename, in the order in which they are to be tried. */
  readonly attempts: readonly ReadonlyMap<string, string>[];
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

/** @param withShared Whether to list the nodes that several declarations may share, as namesakes do until one is renamed. */
function effectsOf({ script, outputs }: ScriptRun, withShared: boolean): Effect[] {
  const maker = new PlainDataMaker();
  const dataOf = (value: Value): PlainData => cutTo(maker.of(value), 200_000).data;
  const isListed = ({ node }: SeenDeclaration): boolean =>
    withShared || !!node.declaration.rule || !node.declaration.isIdempotent;
  const declared = declarationsOf(script.graph)
    .filter(isListed)
    .map(({ node, rule, name, place }) => ({
      subject: `${rule} ${quoted(name)}, at ${path.basename(place.module.file)}:${place.module.source.lineAt(place.start)}`,
      text: JSON.stringify(
        [rule, name, argumentsOf(node, dataOf).map((each) => [each.name, each.value])],
        undefined,
        1,
      ),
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

/** The number of the first attempt that keeps the project's meaning, or else what is wrong with the last. */
export type Verdict = number | string;

export function verdictOn(
  trial: RenameTrial,
  run: (texts: ReadonlyMap<string, string>, entry: EntryPoint) => ScriptRun,
): Verdict {
  const { oldName, newName, isDeclared } = trial;
  // One name can be a part of the other, so the longer one goes first. In a link, a name is escaped.
  const spellings = [oldName, newName]
    .flatMap((name) => [name, encodeURI(name.toWellFormed())])
    .sort((a, b) => b.length - a.length);
  const withoutName = (text: string): string => spellings.reduce((rest, name) => rest.replaceAll(name, "\0"), text);
  // A new name can sort differently, so then only the lines count, and not their order or their commas.
  const contentOf = ({ text }: Effect): string =>
    isDeclared
      ? withoutName(text)
          .replace(/,(?='?$)/gm, "")
          .split("\n")
          .sort()
          .join("\n")
      : text;
  const resultOf = (each: ScriptRun): { findings: Finding[]; effects: Effect[] } => ({
    findings: [...each.script.mistakes.all.map(findingOf), ...outcomeOf(each).gaps],
    effects: effectsOf(each, !isDeclared),
  });
  const resultBefore = memoize((entry: EntryPoint) => resultOf(run(trial.before, entry)));

  const objectionTo = (texts: ReadonlyMap<string, string>): string | undefined => {
    for (const entry of trial.scripts) {
      const [before, after] = [resultBefore(entry), resultOf(run(texts, entry))];
      const finding = firstSurplus(after.findings, before.findings, ({ message }) => withoutName(message));
      if (finding)
        return `After the rename, ${path.basename(finding.file ?? "")}:${finding.start.line} would have a finding: ${finding.message}`;
      const changed =
        firstSurplus(before.effects, after.effects, contentOf) ??
        firstSurplus(after.effects, before.effects, contentOf);
      if (changed) return `The rename would change ${changed.subject}.`;
    }
    return undefined;
  };
  let last = "";
  for (const [index, texts] of trial.attempts.entries()) {
    const objection = objectionTo(texts);
    if (objection === undefined) return index;
    last = objection;
  }
  return last;
}
