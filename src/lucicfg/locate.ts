// Finds the file that the path of a `load`, `exec` or `io.read_file` names while a module runs.

import path from "node:path";
import { didYouMean } from "../base/suggest.js";
import { quoted } from "../base/wording.js";
import { relativePath } from "../files/paths.js";
import type { EvaluatedCheck } from "../findings/categories.js";
import { AFTER_MISTAKE, Doubt, notModelled, ProgramError } from "../starlark/errors.js";
import { asString } from "../starlark/values/describe.js";
import { textOf } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import { parseLabel } from "./labels.js";
import { PACKAGE_FILE } from "./package/manifest.js";

import { coversFile } from "./file-patterns.js";
import { doubtOnPackage } from "./package/dependency.js";
import type { Sources } from "./sources.js";

/**
 * A file, and the root of the package through which it is reached. Without a package, that is the entry script's
 * directory.
 */
export interface ModuleFile {
  readonly file: string;
  readonly root: string;
  /** lucicfg takes `///a.star` for another module than `//a.star`. */
  readonly hasExtraSlash?: boolean;
}

/** What a script without a `PACKAGE.star` calls its own package. */
export const MAIN_PACKAGE = "@__main__";

/**
 * @param main The root of the entry script.
 * @param whenMissing The check that reports a path that leads nowhere.
 * @throws ProgramError, Doubt
 */
export function locate(
  sources: Sources,
  from: ModuleFile,
  main: string,
  reference: Value,
  whenMissing: EvaluatedCheck,
): ModuleFile {
  const written = textOf(asString(reference, "A path"));
  const invalid = (cause: string): ProgramError =>
    new ProgramError(`${quoted(written)} ${cause}.`, {
      culprit: reference,
      category: whenMissing === "missing-module" ? "invalid-module-path" : whenMissing,
    });
  const label = parseLabel(written);
  if ("fault" in label) throw invalid(label.fault);
  const root = rootOf(sources, from.root, main, label.packageName, reference);
  const directory = label.isRooted ? "." : relativePath(from.root, path.dirname(from.file)) || ".";
  const found = sources.resolveUnder(root, path.posix.join(directory, label.path));
  if (found.kind === "invalid") throw invalid(found.cause);
  if (found.kind === "missing") {
    const meant = found.suggestion && { text: `${label.packageName ?? ""}//${found.suggestion.text}` };
    throw new ProgramError(`There is no file ${quoted(written)}.${didYouMean(meant)}`, {
      culprit: reference,
      category: whenMissing,
    });
  }
  if (found.kind !== "file") throw doubtOnFile(written, label.packageName);
  const resources = found.path.endsWith(".star") ? undefined : sources.package(root)?.resources;
  if (resources && !coversFile(resources, relativePath(root, found.path)))
    throw invalid(`is no \`.star\` file, so it can be read only if \`pkg.resources\` in ${PACKAGE_FILE} covers it`);
  return { file: found.path, root, hasExtraSlash: label.isRooted && label.path.startsWith("/") };
}

function doubtOnFile(written: string, packageName: string | undefined): Doubt {
  if (packageName) return doubtOnPackage({ name: packageName, whyNot: "is only partly available" });
  return new Doubt(`lucifmt does not read ${quoted(written)}: it is not checked out, or lies outside the repository.`);
}

function rootOf(sources: Sources, own: string, main: string, name: string | undefined, reference: Value): string {
  if (name === undefined) return own;
  const manifest = sources.package(own)?.manifest;
  if (name === (manifest ? manifest.name : MAIN_PACKAGE)) return own;
  if (name === "@stdlib" || name === "@proto") throw notModelled(`the files of \`${name}\` outside a \`load\``);
  const dependency = sources.dependency(own, name, main);
  if (dependency?.root !== undefined) return dependency.root;
  if (dependency?.whyNot !== undefined) throw doubtOnPackage(dependency);
  // What else is wrong with it is among the mistakes of the package, with which each run starts.
  if (dependency) throw AFTER_MISTAKE;
  if (manifest?.isComplete === false) throw new Doubt(`lucifmt cannot tell what ${PACKAGE_FILE} says of \`${name}\`.`);
  throw new ProgramError(
    `The package \`${name}\` is not a dependency of this one. Add a \`pkg.depend\` to ${PACKAGE_FILE}.`,
    {
      culprit: reference,
      category: "undeclared-dependency",
    },
  );
}
