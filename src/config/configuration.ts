import path from "node:path";
import { catching } from "../base/catching.js";
import type { Derive } from "../base/derive.js";
import { memoize } from "../base/memo.js";
import { quoted } from "../base/wording.js";
import type { Ancestry } from "../files/ancestry.js";
import { isInWorkTree } from "../files/confined.js";
import { absolutePath, inside } from "../files/paths.js";
import type { Finding } from "../findings/finding.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { ConfigError, ConfigFile, type Item, wellFormed } from "./config-file.js";
import { type FormatRule, validateRules } from "./format-rules.js";
import { RC_FILE, readRcFile } from "./rc-file.js";
import { extendedSettings, readSettingsFile, type Settings, SETTINGS_FILE } from "./settings-file.js";
import { type PackageOptions, readEntryScriptChecks, readPackageFile } from "./starlark-files.js";

/** The names of the files that configure all that lies in and below their directory. */
export const CONFIG_FILES: readonly string[] = [PACKAGE_FILE, RC_FILE, SETTINGS_FILE];
export const ENTRY_SCRIPT = "main.star";

export interface RootRules {
  readonly rules: readonly FormatRule[];
  /** The file that they come from, if there are any. */
  readonly file: string | undefined;
  /** What is odd but not wrong. */
  readonly warnings: readonly Finding[];
}

/**
 * Finds and reads the configuration files of any number of roots, each once. Every method can throw a `ConfigError`.
 */
export class Configuration {
  constructor(
    private readonly ancestry: Ancestry,
    private readonly derive?: Derive,
  ) {}

  rootOf(directory: string): string {
    return (
      this.ancestry.holding(PACKAGE_FILE, directory) ??
      this.ancestry.holding(RC_FILE, directory) ??
      this.ancestry.top(directory)
    );
  }

  readonly rulesOf = memoize((root: string): RootRules => {
    const written = this.packageAt(root)?.rules ?? [];
    const fromPackage = validateRules(written);
    const fromRc = validateRules(this.holds(root, RC_FILE) ? readRcFile(this.read(root, RC_FILE)) : []);
    const differs = (index: number): boolean =>
      JSON.stringify(fromPackage.rules[index]) !== JSON.stringify(fromRc.rules[index]);
    const odd = written.find((_, index) => differs(index)) ?? (differs(written.length) ? written.at(-1) : undefined);
    if (odd && fromRc.rules.length > 0) {
      const message = `The rules of ${PACKAGE_FILE} and ${RC_FILE} differ here. Make them the same, or delete ${RC_FILE}.`;
      throw odd.at.file.error(odd.at.span, message);
    }
    const [{ rules }, name] = written.length > 0 ? [fromPackage, PACKAGE_FILE] : [fromRc, RC_FILE];
    const warnings = [...fromPackage.warnings, ...fromRc.warnings];
    return { rules, file: rules.length > 0 ? inside(root, name) : undefined, warnings };
  });

  /** The check list of the package, or undefined if the root has no `PACKAGE.star`. */
  readonly packageChecks = memoize((root: string): readonly Item[] | undefined => {
    const options = this.packageAt(root);
    return options && wellFormed(options.checks);
  });

  /** The check list of the nearest `main.star`. */
  scriptChecks(directory: string): readonly Item[] {
    const holder = this.ancestry.holding(ENTRY_SCRIPT, directory);
    return holder === undefined ? [] : this.scriptChecksAt(holder);
  }

  /** The settings that apply to a directory, followed by those further up. Of the latter, only `exclude` counts. */
  readonly settingsOver = memoize((directory: string): readonly Settings[] => {
    const holder = this.ancestry.holding(SETTINGS_FILE, directory);
    if (holder === undefined) return [];
    if (holder !== directory) return this.settingsOver(holder);
    const settings = this.readSettings(inside(directory, SETTINGS_FILE), []);
    const parent = this.ancestry.of(directory)[1];
    return [settings, ...(parent === undefined ? [] : this.settingsOver(parent))];
  });

  /** The directories of the setting `packages`, by name. Only a flag can name one outside the repository. */
  readonly packagesOf = memoize((settings: Settings): Record<string, string> => {
    const entries = [...settings.packages].map(([name, { value, file, span }]) => {
      const directory = path.dirname(file.path);
      const root = absolutePath(directory, value);
      if (!isInWorkTree(this.ancestry.repositoryRoot(directory) ?? directory, root))
        throw file.error(
          span,
          `This directory lies outside the repository. Name it with \`--package ${name}=DIR\` instead.`,
        );
      return [name, root] as const;
    });
    return Object.fromEntries(entries);
  });

  private readonly scriptChecksAt = memoize((directory: string): readonly Item[] => {
    // A `main.star` that cannot be read is a source file with a finding of its own, not a broken configuration.
    const file = catching(ConfigError, () => this.read(directory, ENTRY_SCRIPT));
    return file instanceof ConfigError ? [] : wellFormed(readEntryScriptChecks(file));
  });

  private readonly packageAt = memoize((root: string): PackageOptions | undefined =>
    this.holds(root, PACKAGE_FILE) ? readPackageFile(this.read(root, PACKAGE_FILE)) : undefined,
  );

  /** @param open The files that extend this one. */
  private readSettings(file: string, open: readonly string[]): Settings {
    const { files } = this.ancestry;
    const own = readSettingsFile(ConfigFile.read(files, file, this.derive));
    if (!own.extends) return own;
    const { value, file: written, span } = own.extends;
    const directory = path.dirname(file);
    const target = absolutePath(directory, value);
    const chain = [...open, files.realPath(file)];
    if (!isInWorkTree(this.ancestry.top(directory), target) || files.kind(target) === "unknown")
      throw written.error(span, "This file lies outside the repository, so it cannot be extended.");
    if (files.kind(target) !== "file")
      throw written.error(span, `There is no file ${quoted(value)}. The path is relative to this file.`);
    if (chain.includes(files.realPath(target)))
      throw written.error(span, "These settings extend each other in a cycle. Remove one `extends`.");
    return extendedSettings(this.readSettings(target, chain), own);
  }

  private holds(directory: string, name: string): boolean {
    return this.ancestry.holding(name, directory) === directory;
  }

  private read(directory: string, name: string): ConfigFile {
    return ConfigFile.read(this.ancestry.files, inside(directory, name), this.derive);
  }
}
