import { BUILT_IN } from "../../rules/index.js";
import { ModuleGraph } from "../analysis/modules/module-graph.js";
import { ConfigError, ConfigFile } from "../config/config-file.js";
import { type FormatRule, validateRules } from "../config/format-rules.js";
import { RC_FILE, readRcFile } from "../config/rc-file.js";
import { FORMATTING, selectChecks } from "../lint/check-list.js";
import { describe, describeRemark } from "../run/describe.js";
import { fixText } from "../run/examine.js";
import { Source } from "../syntax/source.js";
import { FULL_DETAIL, handOut, LucifmtError } from "./findings.js";
import { diskLoader, fileSystemOf, type Loader, LOADER_ROOT, memoryLoader } from "./loaders.js";

export interface FormatOptions {
  /** Sorts keyword arguments: these first, the others alphabetically. Without it, they keep their order. */
  readonly argumentOrder?: readonly string[] | undefined;
}

/** @throws LucifmtError if the text is not Starlark. */
export function format(text: string, { argumentOrder }: FormatOptions = {}): string {
  const place = {
    path: LOADER_ROOT,
    root: LOADER_ROOT,
    globals: [],
    project: new ModuleGraph(fileSystemOf(memoryLoader({}))),
  };
  const result = fixText(
    Source.of(text),
    { place, argumentOrder, checks: selectChecks(BUILT_IN, ["none", `+${FORMATTING}`]) },
    false,
  );
  const [fault] = describe(result, FULL_DETAIL);
  if (fault) throw new LucifmtError(handOut("<text>", fault));
  return result.source.text;
}

/** Reads a `.lucicfgfmtrc`. @throws LucifmtError if it cannot be read or is wrong. */
export function loadRules(path: string = RC_FILE, loader: Loader = diskLoader()): FormatRule[] {
  try {
    return validateRules(readRcFile(ConfigFile.read(loader, path))).rules;
  } catch (error) {
    throw error instanceof ConfigError ? new LucifmtError(handOut(path, describeRemark(error, "config", true))) : error;
  }
}
