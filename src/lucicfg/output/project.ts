import path from "node:path";
import { utf8Bytes } from "../../base/order.js";
import { quoted } from "../../base/wording.js";
import { relativePath } from "../../files/paths.js";
import { ProgramError } from "../../starlark/errors.js";
import { isTrue } from "../../starlark/values/compare.js";
import { dictOf, str, textOf } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { cleanPath, leavesDirectory } from "../labels.js";
import { DEFAULT_CONFIG_DIR, PROJECT_FILE } from "../stamps.js";
import { grantsOf, principalOf } from "./acls.js";
import { bytesOf, type Generation } from "./generation.js";

export function generateProject(output: Generation): void {
  const { project, budget } = output;
  output.put(
    () => PROJECT_FILE,
    () =>
      output.message(project, "config.ProjectCfg", {
        name: project.prop("name"),
        access: () => grantsOf([project], "PROJECT_CONFIGS_READER", budget).map(principalOf),
        lucicfg: () => metadataOf(output),
      }),
  );
}

/** How the files were made. Comparisons pass over it. */
function metadataOf(output: Generation): Value | undefined {
  const { project, script } = output;
  const { sources, entry, options, experiments } = script;
  const configDir = options.get("config_dir") ?? str(DEFAULT_CONFIG_DIR);
  const directory = cleanPath(`${bytesOf(configDir) || "."}/${bytesOf(project.prop("config_dir"))}`);
  const root = utf8Bytes(sources.pathInRepository(entry.root));
  const inRepository = cleanPath(`${root}/${directory}`);
  if (leavesDirectory(inRepository))
    throw new ProgramError(`The output directory ${quoted(textOf(directory))} lies outside the repository.`, {
      culprit: configDir,
    });
  if (isTrue(project.prop("omit_lucicfg_metadata"))) return undefined;
  return output.message(project, "config.GeneratorMetadata", {
    version: script.stamp,
    package_name: utf8Bytes(sources.package(entry.root)?.manifest.name ?? ""),
    package_dir: path.posix.relative(`/${inRepository}`, `/${root}`) || ".",
    config_dir: directory,
    entry_point: utf8Bytes(relativePath(entry.root, entry.file)),
    vars: dictOf(Array.from(script.exposed.used, ([name, value]) => [name, str(value)])),
    experiments: () => experiments.enabledIds.map(utf8Bytes),
  });
}
