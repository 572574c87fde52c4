import { memoizeWeakly } from "../base/memo.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { FORMATTING, type Category } from "../findings/categories.js";
import type { Check } from "./check.js";

/** The checks that there are. */
export type Catalogue = readonly Check[];

/** Names that lucicfg accepts, but whose checks never fire on its files. */
export const INERT_NAMES: readonly string[] =
  `attr-cfg attr-license attr-non-empty attr-output-default attr-single-file build-args-kwargs
    bzl-visibility constant-glob ctx-actions ctx-args duplicated-name filetype git-repository
    http-archive native-android native-build native-cc native-java native-package native-proto native-py
    output-group package-name positional-args print provider-params repository-name rule-impl-return
    unnamed-macro`.split(/\s+/);

export const SEMANTIC = "semantic";
const VALIDATE = "validate";
export const GROUPS: readonly string[] = [SEMANTIC, VALIDATE, "suspicious"];

/** `validate` is all that `lucicfg validate` would refuse besides lint, so it includes `semantic`. */
export function isInGroup({ group }: Check, name: string): boolean {
  return group === name || (name === VALIDATE && group === SEMANTIC);
}

export const BASES = ["none", "default", "all"];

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

/** Every name that a check list accepts. */
export function namesIn(catalogue: Catalogue): Set<string> {
  return new Set([FORMATTING, ...GROUPS, ...INERT_NAMES, ...catalogue.map(({ name }) => name)]);
}

/** A message if an item of a well-formed list names no check. */
export function unknownCheck(item: string, catalogue: Catalogue): string | undefined {
  const [name, names] = [item.slice(1), namesIn(catalogue)];
  if (BASES.includes(item) || names.has(name)) return undefined;
  return `There is no check \`${name}\`.${didYouMean(nearest(name, names)) || " `lucifmt explain` lists them."}`;
}

export interface ActiveCheck {
  readonly check: Check;
  readonly actionable: boolean;
}

/** What a check list selects. */
export interface CheckSet {
  readonly active: readonly ActiveCheck[];
  readonly formatting: boolean;
  readonly withAdvice: boolean;
  readonly checkNames: ReadonlySet<string>;
}

const byName = memoizeWeakly(({ active }: CheckSet) => new Map(active.map((each) => [each.check.name, each])));

export function activeCheck(checks: CheckSet, name: Category): ActiveCheck | undefined {
  return byName(checks).get(name);
}

/**
 * Applies the items from left to right, starting from `default`. A base starts afresh, so lists can be joined.
 * @param withAdvice Whether `default` and `all` include the checks that are advice.
 */
export function selectChecks(catalogue: Catalogue, items: readonly string[], withAdvice = true): CheckSet {
  /** Whether each check that is on is actionable. */
  const on = new Map<string, boolean>();
  for (const item of ["default", ...items]) {
    if (BASES.includes(item)) {
      on.clear();
      if (item === "none") continue;
      on.set(FORMATTING, true);
      const statuses = ["on", item === "all" && "off", withAdvice && "advice"];
      for (const check of catalogue)
        if (statuses.includes(check.default) && check.inGroup !== "off") on.set(check.name, check.default !== "advice");
      continue;
    }
    const named = item.slice(1);
    const group = GROUPS.includes(named) ? catalogue.filter((check) => isInGroup(check, named)) : undefined;
    for (const { name, inGroup } of group ?? [{ name: named, inGroup: undefined }]) {
      if (item.startsWith("-")) on.delete(name);
      else if (inGroup !== "off") on.set(name, inGroup === undefined || named === VALIDATE || !!on.get(name));
    }
    // `-semantic` means that nothing is evaluated, unless a check that needs it is asked for.
    for (const { name, isEvaluated, group } of item === `-${SEMANTIC}` ? catalogue : [])
      if (isEvaluated && group !== "plugin" && !on.get(name)) on.delete(name);
  }
  const active = catalogue.flatMap((check) =>
    on.has(check.name) ? [{ check, actionable: !!on.get(check.name) }] : [],
  );
  return { active, checkNames: namesIn(catalogue), formatting: on.has(FORMATTING), withAdvice };
}
