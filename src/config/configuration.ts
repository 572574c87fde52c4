import path from "node:path";
import { type Ancestry, relativePath } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { PACKAGE_FILE } from "../analysis/modules/project.js";
import { checkListFault } from "../lint/check-list.js";
import { ConfigError, ConfigFile, type Item, type Remark } from "./config-file.js";
import { type FormatRule, ruleFor, validateRules } from "./format-rules.js";
import { RC_FILE, readRcFile } from "./rc-file.js";
import { NO_SETTINGS, readSettingsFile, type Settings, SETTINGS_FILE } from "./settings-file.js";
import { type PackageOptions, readEntryScriptChecks, readPackageFile } from "./starlark-files.js";

/** The configuration of the files in one directory. */
export interface DirectoryConfig {
  readonly root: string;
  readonly argumentOrder: readonly string[] | undefined;
  /** The project's check list, followed by that of `.lucifmt.json`. */
  readonly checks: readonly Item[];
  readonly settings: Settings;
  /** What is odd but not wrong. Directories under one root share these objects. */
  readonly remarks: readonly Remark[];
}

interface RootConfig {
  readonly rules: readonly FormatRule[];
  readonly remarks: readonly Remark[];
  /** Undefined if the root is no package. */
  readonly checks: readonly Item[] | undefined;
}

/** Finds and reads the configuration of any number of roots, each file once. */
export class Configuration {
  /** @param asLucicfg Leave out what lucicfg knows nothing of: `.lucifmt.json` and `main.star`. */
  constructor(
    private readonly ancestry: Ancestry,
    private readonly asLucicfg = false,
  ) {}

  readonly of = attempted((directory): DirectoryConfig => {
    const root = this.rootOf(directory);
    const { rules, remarks, checks } = orThrow(this.rootConfig(root));
    const settings = orThrow(this.settingsOf(directory));
    const script = checks || this.asLucicfg ? undefined : this.ancestry.holding("main.star", directory);
    return {
      root,
      argumentOrder: ruleFor(rules, `${relativePath(root, directory) || "."}/any.star`)?.argumentOrder,
      checks: [...(script === undefined ? (checks ?? []) : orThrow(this.scriptChecks(script))), ...settings.checks],
      settings,
      remarks,
    };
  });

  rootOf(directory: string): string {
    return (
      this.ancestry.holding(PACKAGE_FILE, directory) ??
      this.ancestry.holding(RC_FILE, directory) ??
      this.ancestry.top(directory)
    );
  }

  settingsOf(directory: string): Settings | ConfigError {
    const holder = this.asLucicfg ? undefined : this.ancestry.holding(SETTINGS_FILE, directory);
    return holder === undefined ? NO_SETTINGS : this.settings(holder);
  }

  private readonly settings = attempted((directory): Settings => {
    const settings = readSettingsFile(this.read(directory, SETTINGS_FILE));
    return { ...settings, checks: wellFormed(settings.checks) };
  });

  private readonly scriptChecks = attempted((directory): readonly Item[] => {
    // A `main.star` that cannot be read is a source file with a finding of its own, not a broken configuration.
    const file = attempted((name) => this.read(directory, name))("main.star");
    return file instanceof ConfigError ? [] : wellFormed(readEntryScriptChecks(file));
  });

  private readonly rootConfig = attempted((root): RootConfig => {
    const holds = (name: string): boolean => this.ancestry.holding(name, root) === root;
    const options: PackageOptions | undefined = holds(PACKAGE_FILE)
      ? readPackageFile(this.read(root, PACKAGE_FILE))
      : undefined;
    const fromPackage = validateRules(options?.rules ?? []);
    const fromRc = validateRules(holds(RC_FILE) ? readRcFile(this.read(root, RC_FILE)) : []);
    const differs = (index: number): boolean =>
      JSON.stringify(fromPackage.rules[index]) !== JSON.stringify(fromRc.rules[index]);
    const odd =
      options?.rules.find((_, index) => differs(index)) ??
      (differs(fromPackage.rules.length) ? options?.rules.at(-1) : undefined);
    if (odd && fromRc.rules.length > 0) {
      throw odd.at.file.error(
        odd.at.span,
        `The rules of ${PACKAGE_FILE} and ${RC_FILE} differ here. Make them the same, or delete ${RC_FILE}.`,
      );
    }
    return {
      rules: fromPackage.rules.length > 0 ? fromPackage.rules : fromRc.rules,
      remarks: [...fromPackage.remarks, ...fromRc.remarks],
      checks: options && wellFormed(options.checks),
    };
  });

  private read(directory: string, name: string): ConfigFile {
    return ConfigFile.read(this.ancestry.files, path.join(directory, name));
  }
}

/** Runs once for each key, and returns a `ConfigError` where it is thrown. */
export function attempted<Value>(read: (key: string) => Value): (key: string) => Value | ConfigError {
  return memoize((key) => {
    try {
      return read(key);
    } catch (error) {
      if (error instanceof ConfigError) return error;
      throw error;
    }
  });
}

function orThrow<Value>(result: Value | ConfigError): Value {
  if (result instanceof ConfigError) throw result;
  return result;
}

function wellFormed(checks: readonly Item[]): readonly Item[] {
  const fault = checkListFault(checks.map(({ value }) => value));
  const item = fault && checks[fault.index];
  if (item) throw item.file.error(item.span, fault.message);
  return checks;
}
