import { compareBytewise } from "../base/order.js";
import type { Doubt } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { compareVersions } from "./version.js";

/** lucicfg's own experiments, each with the version from which it is on by default. */
const BUILT_IN = new Map([
  ["crbug.com/1182002", undefined],
  ["crbug.com/1338648", undefined],
  ["crbug.com/1347252", "1.32.0"],
  ["crbug.com/1496969", "1.41.0"],
  ["crbug.com/421431364", "1.45.3"],
]);

/** An experiment is on if it has been asked for, or if the project asks for a lucicfg that is new enough. */
export class Experiments {
  /** Set if unknown code may have turned on any experiment. */
  doubt: Doubt | undefined = undefined;
  private readonly registered = new Map<string, string | undefined>(BUILT_IN);
  private readonly enabled = new Set<string>();
  private version = "0";

  constructor(private readonly thread: Thread) {}

  register(id: string, since: string | undefined): void {
    this.registered.set(id, since);
  }

  /** lucicfg also notes one that nobody has registered. */
  enable(id: string): void {
    this.enabled.add(id);
  }

  requireVersion(version: string): void {
    if (compareVersions(version, this.version) > 0) this.version = version;
  }

  /** Sorted. @throws Doubt */
  get enabledIds(): string[] {
    return [...new Set([...this.registered.keys(), ...this.enabled])]
      .filter((id) => this.isEnabled(id))
      .sort(compareBytewise);
  }

  /** @throws Doubt */
  isEnabled(id: string): boolean {
    const since = this.registered.get(id);
    if (this.enabled.has(id) || (since !== undefined && compareVersions(this.version, since) >= 0)) return true;
    const doubt = this.doubt ?? this.thread.unknownCode;
    if (doubt) throw doubt;
    return false;
  }
}
