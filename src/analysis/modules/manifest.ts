import { keywordArgument } from "../../syntax/shapes.js";
import type { Source } from "../../syntax/text/source.js";
import type { Module } from "../../syntax/tree.js";
import { constantString, firstArgument, topLevelCalls } from "./summary.js";

/** A script that lucicfg is started on. */
export interface EntryScript {
  /** What its `lucicfg.check_version` asks for. */
  readonly versions: readonly string[];
  /** The `config_dir` of its `lucicfg.config`, if that is written out. */
  readonly configDir?: string | undefined;
}

const ENTRY_CALLS = ["luci.project", "lucicfg.config", "lucicfg.check_version"];
const SHEBANG = /^#!.*lucicfg/;

/** A quick test that spares most files from being parsed. */
export function mayBeEntryScript(text: string): boolean {
  return (
    text.includes("luci") &&
    (SHEBANG.test(text) || /\bluci(?:cfg)?[\s\\]*\.[\s\\]*(?:project|config|check_version)\b/.test(text))
  );
}

export function readEntryScript(source: Source, module: Module | undefined): EntryScript | undefined {
  if (!SHEBANG.test(source.text) && !(module && ENTRY_CALLS.some((name) => topLevelCalls(module, name).length > 0)))
    return undefined;
  if (!module) return { versions: [] };
  const checks = topLevelCalls(module, "lucicfg.check_version");
  const configs = topLevelCalls(module, "lucicfg.config");
  return {
    versions: checks.flatMap((call) => constantString(firstArgument(call, "min"), module) ?? []),
    configDir: configs
      .map((call) => constantString(keywordArgument(call, "config_dir")?.value, module))
      .findLast(Boolean),
  };
}
