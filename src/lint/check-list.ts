import { didYouMean, nearest } from "../analysis/suggest.js";
import type { Check } from "./check.js";
import type { ActiveCheck, Selection } from "./run-checks.js";

/** The checks that there are. */
export interface Catalogue {
  /** lucicfg's checks, and those of plugins. */
  readonly standard: readonly Check[];
  readonly offByDefault: ReadonlySet<Check>;
  readonly semantic: readonly Check[];
  /** Names that lucicfg accepts, but whose checks never fire on its files. */
  readonly inertNames: readonly string[];
}

export const FORMATTING = "formatting";
export const SEMANTIC = "semantic";
const BASES = ["none", "default", "all"];

/** Why a list does not have the form `[base,] +name, -name, ...`, and at which item. */
export function checkListFault(list: readonly string[]): { index: number; message: string } | undefined {
  const index = list.findIndex((item, at) => !/^[+-]./.test(item) && !(at === 0 && BASES.includes(item)));
  const item = list[index];
  if (item === undefined) return undefined;
  if (BASES.includes(item)) return { index, message: `\`${item}\` can only come first in a check list.` };
  if (/^[+-]?$/.test(item)) return { index, message: "A check list has an item without a name." };
  return {
    index,
    message: `Write \`+${item}\` or \`-${item}\`. A check list is \`none\`, \`default\` or \`all\`, then +name or -name for each change.`,
  };
}

export function namesIn({ standard, semantic, inertNames }: Catalogue): Set<string> {
  return new Set([FORMATTING, SEMANTIC, ...inertNames, ...[...standard, ...semantic].map(({ name }) => name)]);
}

/** A message if an item of a well-formed list names no check. */
export function unknownCheck(item: string, names: ReadonlySet<string>): string | undefined {
  const name = item.slice(1);
  if (BASES.includes(item) || names.has(name)) return undefined;
  return `There is no check \`${name}\`.${didYouMean(nearest(name, names)) || " `lucifmt explain` lists them."}`;
}

export interface CheckSet extends Selection {
  readonly formatting: boolean;
}

/**
 * Applies the items from left to right, starting from `default`. A base starts afresh, so lists can be joined.
 * @param withAdvice Whether `default` and `all` run the semantic checks as advice.
 */
export function selectChecks(catalogue: Catalogue, items: readonly string[], withAdvice = true): CheckSet {
  const { standard, offByDefault, semantic } = catalogue;
  /** Whether each check that is on is actionable. */
  const on = new Map<string, boolean>();
  for (const item of ["default", ...items]) {
    if (BASES.includes(item)) {
      on.clear();
      if (item === "none") continue;
      on.set(FORMATTING, true);
      for (const check of standard) if (item === "all" || !offByDefault.has(check)) on.set(check.name, true);
      if (withAdvice) for (const { name } of semantic) on.set(name, false);
      continue;
    }
    for (const name of item.slice(1) === SEMANTIC ? semantic.map((check) => check.name) : [item.slice(1)]) {
      if (item.startsWith("+")) on.set(name, true);
      else on.delete(name);
    }
  }
  const active = [...standard, ...semantic].flatMap((check): ActiveCheck[] =>
    on.has(check.name) ? [{ check, actionable: !!on.get(check.name) }] : [],
  );
  return { active, checkNames: namesIn(catalogue), formatting: on.has(FORMATTING) };
}
