import { loadPackage } from "../base/packages.js";

// Settings of V8 for a command that has much to do. Only those that V8 reads once for each compile job or collection may
// change while it runs. Their effects were measured on Node 20. Later versions have another compiler, and are left alone.

/** Each guess at how long objects will live discards the compiled code that makes them. */
const NO_GUESSES = "--no-allocation-site-pretenuring";

const FLAGS = {
  // The time is spread over hundreds of small functions, and inlining them takes longer than it saves. Do not lower
  // `--max-inlined-bytecode-size` instead: a compile job in the background then aborts the process.
  "one run": [NO_GUESSES, "--max-inlined-bytecode-size-cumulative=0", "--no-turbo-inline-array-builtins"],
  "many runs": [NO_GUESSES],
};

/** Below this many bytes a heap may grow freely, which spares most runs all but their first full collection. */
const SMALL_HEAP = 100e6;
const FREELY = "--heap-growing-percent=1000";
/** On a machine with much memory, a heap would otherwise grow to four times what it holds. */
const SPARINGLY = "--heap-growing-percent=100";

let purpose: keyof typeof FLAGS | undefined;
const given = new Set<string>();

/** Flags hold for the whole process, so without this call, as in the language server, none is changed. */
export function allowTuningFor(work: keyof typeof FLAGS): void {
  if (process.versions.node.startsWith("20.")) purpose = work;
}

/** Call this before the work, and again now and then. @param isLong Whether the heap is sure to outgrow a small one. */
export function tuneV8(isLong = false): void {
  if (!purpose || given.has(SPARINGLY)) return;
  const v8 = loadPackage("node:v8");
  const isSmall = purpose === "one run" && !isLong && v8.getHeapStatistics().used_heap_size <= SMALL_HEAP;
  for (const flag of [...FLAGS[purpose], isSmall ? FREELY : SPARINGLY]) {
    if (!given.has(flag)) v8.setFlagsFromString(flag);
    given.add(flag);
  }
}
