import { tally } from "../base/multimap.js";
import type { CheckedText } from "../findings/detail.js";
import { compareFindings, spanOf, type Finding } from "../findings/finding.js";
import { UnsafeOutputError } from "../format/format.js";
import type { CheckSet } from "../lint/check-list.js";
import { compatibleFixes, type UnsafeFixes } from "../lint/compatible-fixes.js";
import type { Parsed } from "../syntax/parse/parse.js";
import { formatText, internalFinding, lintText, type Setup } from "./check-text.js";
import { applyGuarded, BrokenFixError, fixesOf, gistOf, isOfPlugin, withFixDropped } from "./guarded-fixes.js";

/** Nested fixes take a pass for each level, and code can be nested 200 deep. */
const MAX_PASSES = 250;

/**
 * Applies fixes and formats until nothing changes. If a step goes wrong, the text is left as it was.
 * @param guards The checks of which no fix may bring a new finding.
 */
export function fixText(original: Parsed, setup: Setup, guards: CheckSet, unsafeFixes: UnsafeFixes): CheckedText {
  try {
    const fixed = new Fixer(setup, guards, unsafeFixes).run(original);
    return fixed.source.stored === original.source.stored ? { ...fixed, ...original } : fixed;
  } catch (error) {
    if (!(error instanceof UnsafeOutputError || error instanceof BrokenFixError)) throw error;
    const fault = internalFinding(
      setup,
      original,
      error.message,
      error instanceof UnsafeOutputError ? error.offset : 0,
    );
    return { ...original, findings: [...lintText(original, setup.place, setup.checks).findings, fault] };
  }
}

class Fixer {
  /** The keys of findings whose fix must not be applied, each with the finding that the fix would bring, if any. */
  private readonly barred = new Map<string, Finding | undefined>();
  private silencedBefore = new Map<string, number>();

  constructor(
    private readonly setup: Setup,
    private readonly guards: CheckSet,
    private readonly unsafeFixes: UnsafeFixes,
  ) {}

  run(original: Parsed): CheckedText {
    let [current, isFormatted] = [original, false];
    for (let pass = 0; ; pass++) {
      const own = this.findingsIn(current);
      const findings = pass === 0 ? [...this.evaluatedFixesIn(original), ...own] : own;
      const candidates = compatibleFixes(findings, this.unsafeFixes, current.source.text.length);
      // A long chain of removals is cut short, and the next run goes on with it. Anything else this long is a loop.
      if (pass === MAX_PASSES && current.source.text.length >= original.source.text.length)
        throw new BrokenFixError(`${fixesOf(candidates)} never come to an end, so the file is left alone.`);
      if (candidates.length > 0 && pass < MAX_PASSES) {
        // Forced fixes get a pass of their own, so that the others are still guarded.
        const forced = candidates.filter(({ fix }) => fix?.force);
        const chosen = forced.length > 0 ? forced : candidates;
        const { fixed, rejected } = applyGuarded(current, chosen, this.setup, this.guards);
        for (const { finding, wouldBring } of rejected) this.barred.set(keyOf(current, finding), wouldBring);
        [current, isFormatted] = [fixed, isFormatted && fixed === current];
        continue;
      }
      const formatted = isFormatted ? current : formatText(current, this.setup);
      if (formatted === current) return { ...current, findings: own };
      [current, isFormatted] = [formatted, true];
    }
  }

  /** What evaluation has found holds only for the text that it ran. */
  private evaluatedFixesIn(original: Parsed): Finding[] {
    const { place, checks, evaluated } = this.setup;
    if (!evaluated?.findings.some(({ fix }) => fix)) return [];
    return lintText(original, place, checks, { evaluated }).findings.filter(
      ({ isEvaluated, fix }) => isEvaluated && fix,
    );
  }

  /** In order, and without the fixes that are barred. */
  private findingsIn(parsed: Parsed): Finding[] {
    const { findings, silenced } = lintText(parsed, this.setup.place, this.setup.checks);
    // A directive covers a line, so formatting can move code out of its reach. Its author still wanted that left alone.
    const silencedNow = tally(silenced.map((finding) => keyOf(parsed, finding)));
    for (const [key, count] of this.silencedBefore)
      if ((silencedNow.get(key) ?? 0) < count) this.barred.set(key, undefined);
    this.silencedBefore = silencedNow;
    const isBarred = (finding: Finding): boolean => this.barred.size > 0 && this.barred.has(keyOf(parsed, finding));
    const barredEdits = new Set(findings.filter(isBarred).map(({ fix }) => fix?.edits));
    return findings
      .map((finding) =>
        finding.fix && barredEdits.has(finding.fix.edits) ? this.withoutFix(parsed, finding) : finding,
      )
      .sort(compareFindings);
  }

  private withoutFix(parsed: Parsed, finding: Finding): Finding {
    const wouldBring = this.barred.get(keyOf(parsed, finding));
    if (!wouldBring) return { ...finding, fix: undefined };
    const remedy = isOfPlugin([finding], this.setup.checks) ? " The plugin can insist with `force: true`." : "";
    return withFixDropped(finding, wouldBring, remedy);
  }
}

/** What stays the same about a finding when its file is formatted or fixed elsewhere. */
function keyOf({ source }: Parsed, finding: Finding): string {
  const { start, end } = spanOf(finding);
  const words = source.text.slice(start, Math.min(end, start + 1000)).replace(/#.*|[^\p{L}\p{N}]/gu, "");
  return `${gistOf(finding)}\0${words.slice(0, 40)}`;
}
