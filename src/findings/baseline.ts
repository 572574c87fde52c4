import path from "node:path";
import { compareBytewise } from "../base/order.js";
import { relativePath } from "../files/paths.js";
import { FIXED_CATEGORIES, preventsChecking } from "./categories.js";
import type { Finding } from "./finding.js";
import type { Identity } from "./identity.js";

export interface BaselineEntry extends Identity {
  /** Relative to the baseline file, with `/`. */
  readonly path: string;
  readonly category: string;
  readonly count: number;
}

/** Known findings, which stop being actionable. They are told apart by their identity and counted, never by line. */
export class Baseline {
  private readonly byPath = new Map<string, Map<string, BaselineEntry>>();

  constructor(
    readonly file: string,
    entries: readonly BaselineEntry[],
  ) {
    // A file that does not parse has not been checked, so an entry must never hide that.
    for (const entry of entries) if (!FIXED_CATEGORIES.includes(entry.category)) this.add(entry);
  }

  /** The findings of a file, with the known ones no longer actionable. Of too many alike, the last ones are new. */
  apply(file: string, findings: readonly Finding[]): readonly Finding[] {
    const known = this.byPath.get(this.pathOf(file));
    if (!known) return findings;
    const used = new Map<string, number>();
    return findings.map((finding) => {
      if (!finding.actionable || !finding.identity) return finding;
      const key = keyOf(finding.category, finding.identity);
      const count = (used.get(key) ?? 0) + 1;
      used.set(key, count);
      return count <= (known.get(key)?.count ?? 0) ? { ...finding, actionable: false, isKnown: true } : finding;
    });
  }

  /** Replaces what is known about a file, for the categories that were looked for. */
  record(file: string, findings: readonly Finding[], checked: ReadonlySet<string>): void {
    if (findings.some(preventsChecking)) return;
    const relative = this.pathOf(file);
    const known = this.byPath.get(relative) ?? new Map<string, BaselineEntry>();
    for (const [key, { category }] of known) if (checked.has(category)) known.delete(key);
    for (const { category, actionable, identity } of findings)
      if (actionable && identity) this.add({ path: relative, category, ...identity, count: 1 });
  }

  forgetFiles(isGone: (file: string) => boolean): void {
    for (const relative of this.byPath.keys())
      if (isGone(path.resolve(path.dirname(this.file), relative))) this.byPath.delete(relative);
  }

  /** Sorted by path, category and identity. */
  get entries(): BaselineEntry[] {
    const sorted = <Value>(map: ReadonlyMap<string, Value>): Value[] =>
      [...map].sort(([a], [b]) => compareBytewise(a, b)).map(([, value]) => value);
    return sorted(this.byPath).flatMap(sorted);
  }

  private add(entry: BaselineEntry): void {
    const known = this.byPath.get(entry.path) ?? new Map<string, BaselineEntry>();
    const key = keyOf(entry.category, entry);
    this.byPath.set(entry.path, known.set(key, { ...entry, count: entry.count + (known.get(key)?.count ?? 0) }));
  }

  private pathOf(file: string): string {
    return relativePath(path.dirname(this.file), file);
  }
}

function keyOf(category: string, identity: Identity): string {
  return `${category}\0${identity.function}\0${identity.subject}`;
}
