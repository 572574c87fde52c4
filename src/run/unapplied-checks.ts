import path from "node:path";
import type { Snapshot, Task } from "../engine/snapshot.js";
import { isInGroup } from "../lint/check-list.js";

/** A check or group that was asked for by name, and has not run on some files. */
export interface Unapplied {
  readonly name: string;
  readonly files: number;
  /** Whether they lie outside any LUCI project. If not, their project uses a newer lucicfg. */
  readonly isOutside: boolean;
}

export function unappliedChecks(snapshot: Snapshot, tasks: readonly Task[]): Unapplied[] {
  const found = new Map<string, Unapplied>();
  for (const { file, config } of tasks) {
    for (const name of new Set(config.checks.flatMap((item) => (item.startsWith("+") ? item.slice(1) : [])))) {
      const asked = snapshot
        .checkSet(config.checks)
        .active.filter(({ check }) => check.name === name || isInGroup(check, name));
      const needing = asked.flatMap(({ check }) => check.applies ?? []);
      const environment = needing.length > 0 ? snapshot.graph.environment(path.dirname(file)) : undefined;
      // On a newer lucicfg, most of a group still runs, and evaluation says what it does not know.
      if (!environment || needing.some((applies) => applies({ environment }))) continue;
      const key = `${name} ${environment.isLucicfg}`;
      found.set(key, { name, files: (found.get(key)?.files ?? 0) + 1, isOutside: !environment.isLucicfg });
    }
  }
  return [...found.values()];
}
