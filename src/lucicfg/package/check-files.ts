import { didYouMean } from "../../base/suggest.js";
import { quoted } from "../../base/wording.js";
import { Budget } from "../../starlark/budget.js";
import { textIn } from "../../starlark/values/make.js";
import { type Mistake, Mistakes } from "../mistakes.js";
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
  for (const { call, trace } of definition.depends) {
    const name = call.text("name");
    const local = fieldOf(call.get("source"), "local_path");
    const dependency = name !== undefined && local.type === "string" ? sources.dependency(root, name, root) : undefined;
    if (name === undefined || !dependency) continue;
    const directory = quoted(textIn(local) ?? "");
    const actual = dependency.root === undefined ? undefined : sources.package(dependency.root)?.manifest.name;
    if (dependency.root === undefined && dependency.whyNot === undefined)
      mistakes.add({
        message: `There is no ${PACKAGE_FILE} in ${directory} in this repository.`,
        trace,
        category: "unknown-reference",
        culprit: local,
      });
    if (actual !== undefined && actual !== name)
      mistakes.add({
        message: `The package in ${directory} is called ${quoted(actual)}, not ${quoted(name)}.`,
        trace,
        category: "inconsistent-declarations",
        culprit: call.get("name"),
      });
  }
  return [...definition.mistakes, ...mistakes.all];
}

/** lucicfg runs nothing while the `PACKAGE.star` of the main package, or of a dependency in its repository, is wrong. */
export function mistakesOfPackages(sources: Sources, main: string): Mistake[] {
  const roots = new Set([main]);
  for (const root of roots)
    for (const { name, local } of sources.package(root)?.manifest.dependencies ?? [])
      if (local !== undefined) roots.add(sources.dependency(root, name, main)?.root ?? main);
  return [...roots].flatMap((root) => packageMistakes(sources, root));
}
