import { didYouMean } from "../../base/suggest.js";
import { quoted } from "../../base/wording.js";
import { inside } from "../../files/paths.js";
import { Budget } from "../../starlark/budget.js";
import type { Program } from "../../starlark/program.js";
import { textOf } from "../../starlark/values/make.js";
import { Mistakes, type Mistake } from "../mistakes.js";
import { fieldOf } from "../parts.js";
import type { Sources } from "../sources.js";
import { PACKAGE_FILE } from "./manifest.js";

/** The mistakes of a `PACKAGE.star`, with those that show only beside the files that it names. */
export function packageMistakes(sources: Sources, root: string): readonly Mistake[] {
  const definition = sources.package(root);
  if (!definition) return [];
  const mistakes = new Mistakes(new Budget(0));
  for (const { call, trace } of definition.entrypoints) {
    const written = call.text("path") ?? PACKAGE_FILE;
    const found = sources.resolveUnder(root, written);
    if (found.kind !== "missing") continue;
    const message = `There is no file ${quoted(written)} in this package.${didYouMean(found.suggestion)}`;
    mistakes.add({ message, trace, category: "unknown-reference", culprit: call.get("path") });
  }
  const { conflicts } = sources.dependencies(root);
  for (const { call, trace } of definition.depends) {
    const name = call.text("name");
    const local = fieldOf(call.get("source"), "local_path");
    const dependency = name === undefined ? undefined : sources.dependency(root, name, root);
    const own = conflicts.filter(({ through }) => through === name);
    for (const { message } of own)
      mistakes.add({ message, trace, category: "inconsistent-declarations", culprit: call.get("name") });
    if (
      local.type === "string" &&
      own.length === 0 &&
      dependency &&
      (dependency.root ?? dependency.whyNot) === undefined
    ) {
      const message = `There is no ${PACKAGE_FILE} in ${quoted(textOf(local.value))} in this repository.`;
      mistakes.add({ message, trace, category: "unknown-reference", culprit: local });
    }
  }
  return [...definition.mistakes, ...mistakes.all];
}

/** lucicfg runs nothing while the `PACKAGE.star` of the main package, or of a dependency, is wrong. */
export function mistakesOfPackages(sources: Sources, main: string): Mistake[] {
  if (!sources.package(main)) return [];
  const others = sources.dependencies(main).selected.flatMap(({ root, remote }) => {
    if (root === undefined) return [];
    return remote ? (sources.package(root)?.mistakes ?? []) : packageMistakes(sources, root);
  });
  return [...packageMistakes(sources, main), ...others];
}

/** The `PACKAGE.star` of the main package, and of each dependency that is available. */
export function packageFilesOf(sources: Sources, main: string): Program[] {
  if (!sources.package(main)) return [];
  const roots = [main, ...sources.dependencies(main).selected.flatMap(({ root }) => root ?? [])];
  return roots.flatMap((root) => sources.program(inside(root, PACKAGE_FILE)) ?? []);
}
