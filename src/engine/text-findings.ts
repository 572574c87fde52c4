// What the checks of the text find in a file that is not itself being checked.
import path from "node:path";
import type { Project } from "../analysis/modules/project.js";
import { deriveAfresh } from "../base/derive.js";
import { memoizeWeakly } from "../base/memo.js";
import { EVALUATED_CHECKS } from "../findings/categories.js";
import { type Finding, spanOf } from "../findings/finding.js";
import { type CheckSet, selectChecks } from "../lint/check-list.js";
import type { FaultsIn } from "../lucicfg/modules.js";
import type { Module } from "../syntax/tree.js";
import { BUILT_IN } from "./catalogue.js";
import { lintText } from "./check-text.js";

/** Also what a comment silences. */
export function textFindings(file: string, project: Project, checks: CheckSet): Finding[] {
  const parsed = project.parsed(file);
  if (!parsed) return [];
  const place = { path: file, root: path.dirname(file), globals: project.settings(file).globals, project };
  const { findings, silenced } = lintText(parsed, place, checks);
  return [...findings, ...silenced];
}

/** Whatever a script reaches is lucicfg's, so these checks apply to it wherever it lies. */
const REFUSING: CheckSet = {
  ...selectChecks([], ["none"]),
  active: BUILT_IN.flatMap((check) =>
    check.refusesFile ? [{ check: { ...check, applies: () => true, isEvaluated: false }, actionable: true }] : [],
  ),
};

type Faults = ReturnType<FaultsIn>;

/** They depend on nothing but the tree and the setting `globals`, so a kept file is not looked at again. */
const knownFaults = memoizeWeakly<Module, Map<string, Faults>>(() => new Map());

/** @param derive Keeps them for later runs. */
export function faultsIn(file: string, project: Project, derive = deriveAfresh): Faults {
  const parsed = project.parsed(file);
  if (!parsed) return [];
  const known = knownFaults(parsed.module);
  const globals = project.settings(file).globals.join();
  const find = (): Faults =>
    textFindings(file, project, REFUSING).flatMap((finding) => {
      const category = EVALUATED_CHECKS.find((name) => name === finding.category);
      return category ? [{ ...spanOf(finding), category, message: finding.message }] : [];
    });
  const faults = known.get(globals) ?? derive(`faults ${globals}`, file, parsed.source.text, find);
  known.set(globals, faults);
  return faults;
}
