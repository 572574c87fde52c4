import { loadPackage } from "../base/packages.js";

// Settings of V8 for a command that has much to do. Only those that V8 reads once for each compile job or collection may
// change while it runs. Their effects were measured on Node 20. Later versions have another compiler, and are left alone.

/** Below this many bytes a heap may grow freely, which spares most runs all but their first full collection. */
const SMALL_HEAP = 100e6;
const FREELY = "--heap-growing-percent=1000";
/** On a machine with much memory, a heap would otherwise grow to four times what it holds. */
const SPARINGLY = "--heap-growing-percent=100";

const given = new Set<string>();

function setOnce(flag: string): void {
  if (given.has(flag) || !process.versions.node.startsWith("20.")) return;
  given.add(flag);
  loadPackage("node:v8").setFlagsFromString(flag);
}

/** Call this before the work, and again now and then. @param isLong Whether the heap is sure to outgrow a small one. */
export function tuneV8(isLong = false): void {
  if (given.has(SPARINGLY)) return;
  // The time is spread over hundreds of small functions, and inlining them takes longer than it saves. Do not lower
  // `--max-inlined-bytecode-size` instead: a compile job in the background then aborts the process.
  setOnce("--max-inlined-bytecode-size-cumulative=0");
  setOnce("--no-turbo-inline-array-builtins");
  // Each guess at how long objects will live discards the compiled code that makes them.
  setOnce("--no-allocation-site-pretenuring");
  setOnce(isLong || loadPackage("node:v8").getHeapStatistics().used_heap_size > SMALL_HEAP ? SPARINGLY : FREELY);
}
