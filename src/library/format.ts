import { ConfigError, ConfigFile } from "../config/config-file.js";
import { type FormatRule, validateRules } from "../config/format-rules.js";
import { RC_FILE, readRcFile } from "../config/rc-file.js";
import { FORMATTING } from "../findings/categories.js";
import { handOut, LucifmtError } from "./findings.js";
import { diskLoader, type Loader } from "./loaders.js";
import { runOnText } from "./snapshot.js";

export interface FormatOptions {
  /** Sorts keyword arguments: these first, the others alphabetically. Without it, they keep their order. */
  readonly argumentOrder?: readonly string[] | undefined;
}

/** @throws LucifmtError if the text is not Starlark. */
export function format(text: string, { argumentOrder }: FormatOptions = {}): string {
  const result = runOnText("fix", text, ["none", `+${FORMATTING}`], argumentOrder);
  const [fault] = result.findings;
  if (fault) throw new LucifmtError(handOut("<text>", fault));
  return result.source.text;
}

/** Reads a `.lucicfgfmtrc`. @throws LucifmtError if it cannot be read or is wrong. */
export function loadRules(path: string = RC_FILE, loader: Loader = diskLoader()): FormatRule[] {
  try {
    return validateRules(readRcFile(ConfigFile.read({ read: (name) => loader.read(name) }, path))).rules;
  } catch (error) {
    throw error instanceof ConfigError ? new LucifmtError(handOut(path, error.finding)) : error;
  }
}
