// Which modules a run has needed or named, and which of their globals other modules take.

import path from "node:path";
import { type NamedPath, pathsNamedIn } from "../analysis/modules/named-modules.js";
import type { Project } from "../analysis/modules/project.js";
import { loadsOf } from "../analysis/modules/summary.js";
import type { EntryPoint, Script } from "../lucicfg/script.js";
import { literalString } from "../syntax/literals.js";
import { calledName, isPositional } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import { walk } from "../syntax/walk.js";

/** The files that a run has reached, with all that they name and that those load in turn. */
export function modulesNamedBy(
  { modules, entry }: Script,
  project: Project,
  takes: (named: NamedPath) => boolean,
): Set<string> {
  const files = new Set(modules.reached);
  for (const file of files) {
    const parsed = project.parsed(file);
    if (!parsed) continue;
    const named = pathsNamedIn(parsed).flatMap((each) => (takes(each) ? [each.reference] : []));
    for (const reference of modules.reached.has(file) ? named : [...named, ...loadsOf(parsed.module)])
      files.add(targetOf(reference, file, entry, project) ?? file);
  }
  return files;
}

function targetOf(reference: string, from: string, { root }: EntryPoint, project: Project): string | undefined {
  const directory = path.dirname(from);
  const isFromScript = reference.startsWith("//") && project.environment(directory).packageRoot === undefined;
  const found = isFromScript ? project.resolveUnder(root, reference.slice(2)) : project.resolve(directory, reference);
  return found.kind === "file" ? found.path : undefined;
}

/** For each file that is needed or named, the names that other files may take from it. */
export function usageOf(script: Script, project: Project): Record<string, string[]> {
  const files = modulesNamedBy(script, project, () => true);
  const taken = new Map([...files].map((file) => [file, new Set<string>()]));
  const members = new Set<string>();
  for (const file of files) {
    const module = project.parsed(file)?.module;
    walk(module?.body.statements ?? [], (node) => {
      const target = node.kind === "Load" ? targetOf(stringValue(node.module), file, script.entry, project) : undefined;
      if (node.kind === "Load") for (const { symbol } of node.items) taken.get(target ?? "")?.add(stringValue(symbol));
      if (node.kind === "Dot") members.add(node.member);
      if (node.kind === "Call" && /^(?:get|has)attr$/.test(calledName(node) ?? ""))
        members.add(literalString(node.args.filter(isPositional)[1]) ?? "");
    });
  }
  // The globals of a module that is executed are the fields of what `exec` returns, wherever that goes.
  const mayBeExecuted = (file: string): boolean => !script.modules.isLoaded(file);
  const isData = (file: string): boolean => !!script.modules.results.get(file)?.isUsedAsData;
  const fieldsOf = (file: string): string[] =>
    [...(project.summary(file)?.exports ?? [])].filter((name) => isData(file) || members.has(name));
  return Object.fromEntries(
    Array.from(taken, ([file, names]) => [file, [...names, ...(mayBeExecuted(file) ? fieldsOf(file) : [])]]),
  );
}
