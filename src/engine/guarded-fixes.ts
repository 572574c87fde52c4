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

/** A finding whose fix was not applied. */
export interface Rejection {
  readonly finding: Finding;
  /** The finding that the fix would have brought, if that is the reason. */
  readonly wouldBring: Finding | undefined;
}

/** Each trial parses and checks the file. After this many, a group of fixes that fails is dropped whole. */
const MAX_TRIALS = 40;

/**
 * Applies the fixes that leave a text which parses, has its comments, and has no new finding of the guards. It tries
 * them all at once, and halves a group that fails. The guards do not apply if all the fixes are forced.
 * @throws BrokenFixError
 */
export function applyGuarded(
  before: Parsed,
  candidates: readonly Finding[],
  { place, checks }: Setup,
  guards: CheckSet,
): { fixed: Parsed; rejected: Rejection[] } {
  let known: ReadonlyMap<string, number> | undefined;
  const newFindingIn = (parsed: Parsed): Finding | undefined => {
    const { findings } = lintText(parsed, place, guards);
    const counts = tally(findings.map(gistOf));
    return findings.find((finding) => {
      known ??= tally(lintText(before, place, guards).findings.map(gistOf));
      return (counts.get(gistOf(finding)) ?? 0) > (known.get(gistOf(finding)) ?? 0);
    });
  };
  const attempt = (fixes: readonly Finding[]): Parsed | Flaw | Finding => {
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
    if (source.text === before.source.text) return "not help";
    const isForced = fixes.every(({ fix }) => fix?.force);
    return (isForced ? undefined : newFindingIn({ source, module })) ?? { source, module };
  };

  let fixed = before;
  let accepted: readonly Finding[] = [];
  const rejected: Rejection[][] = [];
  const groups = [candidates];
  for (let trials = 1, group = groups.pop(); group; group = groups.pop(), trials++) {
    const result = attempt([...accepted, ...group]);
    const half = group.length >> 1;
    if (typeof result === "object" && "source" in result) {
      fixed = result;
      accepted = [...accepted, ...group];
    } else if (half > 0 && trials < MAX_TRIALS) {
      groups.push(group.slice(half), group.slice(0, half));
    } else if (typeof result === "string" && result !== "not help" && isOfPlugin(group, checks)) {
      throw new BrokenFixError(`${fixesOf(group)} would ${result}, so the file is left alone.`);
    } else {
      rejected.push(group.map((finding) => ({ finding, wouldBring: typeof result === "object" ? result : undefined })));
    }
  }
  return { fixed, rejected: rejected.flat() };
}

/**
 * A plugin's broken fix is an error, so that its author hears of it. A built-in one is skipped, and the others are
 * applied.
 */
export function isOfPlugin(findings: readonly Finding[], { active }: CheckSet): boolean {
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

/** The finding without its fix, and with a note that says which finding the fix would bring. */
export function withFixDropped(finding: Finding, wouldBring: Finding, remedy = ""): Finding {
  const { file = "", start, end, related = [] } = finding;
  const message = `The fix is not applied, because it would bring a finding of \`${wouldBring.category}\`: ${wouldBring.message}${remedy}`;
  return { ...finding, fix: undefined, related: [...related, { file, start, end, message }] };
}
