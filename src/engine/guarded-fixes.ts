import { tally } from "../base/multimap.js";
import { listed } from "../base/wording.js";
import { applyEdits } from "../findings/edits.js";
import type { Finding } from "../findings/finding.js";
import type { CheckSet } from "../lint/check-list.js";
import { type Parsed, parseIfValid } from "../syntax/parse/parse.js";
import { Source } from "../syntax/text/source.js";
import { lintText, type Setup } from "./check-text.js";

/** The fixes of a check are wrong in themselves. This is a fault in that check, and the text must be left alone. */
export class BrokenFixError extends Error {}

/** What fixes would do that they must not. */
type Flaw = "give text that does not parse" | "lose a comment" | "not help";

/** Each trial parses and checks the file. After this many, a group of fixes that fails is dropped whole. */
const MAX_TRIALS = 40;

/**
 * Applies the fixes that leave a text which parses, has its comments, and has no new finding of the guards. It tries
 * them all at once, and halves a group that fails.
 * @throws BrokenFixError
 */
export function applyGuarded(
  before: Parsed,
  candidates: readonly Finding[],
  { place, checks }: Setup,
  guards: CheckSet,
): { fixed: Parsed; rejected: Finding[] } {
  let known: ReadonlyMap<string, number> | undefined;
  const gists = (parsed: Parsed): Map<string, number> => tally(lintText(parsed, place, guards).findings.map(gistOf));
  const attempt = (fixes: readonly Finding[]): Parsed | Flaw => {
    const source = Source.of(
      applyEdits(
        before.source.text,
        fixes.flatMap(({ fix }) => fix?.edits ?? []),
      ),
    );
    const module = parseIfValid(source);
    if (!module) return "give text that does not parse";
    if (module.comments.length < before.module.comments.length && fixes.every(({ fix }) => fix?.safe))
      return "lose a comment";
    const isNew = ([gist, count]: [string, number]): boolean => count > ((known ??= gists(before)).get(gist) ?? 0);
    return source.text === before.source.text || [...gists({ source, module })].some(isNew)
      ? "not help"
      : { source, module };
  };

  let fixed = before;
  let accepted: readonly Finding[] = [];
  const rejected: (readonly Finding[])[] = [];
  const groups = [candidates];
  for (let trials = 1, group = groups.pop(); group; group = groups.pop(), trials++) {
    const result = attempt([...accepted, ...group]);
    const half = group.length >> 1;
    if (typeof result === "object") [fixed, accepted] = [result, [...accepted, ...group]];
    else if (half > 0 && trials < MAX_TRIALS) groups.push(group.slice(half), group.slice(0, half));
    else if (result !== "not help" && isOfPlugin(group, checks))
      throw new BrokenFixError(`${fixesOf(group)} would ${result}, so the file is left alone.`);
    else rejected.push(group);
  }
  return { fixed, rejected: rejected.flat() };
}

/** The author of a plugin needs to hear of a broken fix. For one of ours, the user is better served by the others. */
function isOfPlugin(findings: readonly Finding[], { active }: CheckSet): boolean {
  return active.some(
    ({ check }) => check.group === "plugin" && findings.some(({ category }) => category === check.name),
  );
}

/** A finding without its position and the line numbers in its message. */
export function gistOf({ category, message }: Finding): string {
  return `${category}\0${message.replace(/\bline \d+/g, "")}`;
}

export function fixesOf(findings: readonly Finding[]): string {
  return `The fixes of ${listed([...new Set(findings.map(({ category }) => category))])}`;
}
