import { UsageError } from "../../../base/usage-error.js";
import { messageOf } from "../../../base/wording.js";
import { startAddon } from "./addon.js";
import type { Parser } from "./outline.js";
import { startWasm } from "./wasm.js";

let chosen: Parser | undefined;

/**
 * tree-sitter as a native addon, or as WebAssembly where that does not load.
 * @throws UsageError if neither does.
 */
export function treeSitter(): Parser {
  return (chosen ??= choose());
}

function choose(): Parser {
  const causes: string[] = [];
  for (const start of [startAddon, startWasm]) {
    try {
      return start();
    } catch (error) {
      causes.push(messageOf(error).trim().split("\n")[0] ?? "");
    }
  }
  // WebAssembly reserves gigabytes of addresses that it never uses.
  const remedy = /memory/i.test(causes[1] ?? "")
    ? "Raise the limit on virtual memory (`ulimit -v`), or use the npm package, whose native addon needs less."
    : "Install lucifmt again.";
  throw new UsageError(
    `The parser loads neither as a native addon (${causes[0]}) nor as WebAssembly (${causes[1]}). ${remedy}`,
  );
}
