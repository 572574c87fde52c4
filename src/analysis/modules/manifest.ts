import { dottedName, keywordArgument } from "../../syntax/shapes.js";
import type { Source } from "../../syntax/source.js";
import type { Call, Module } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { literalString } from "../literals.js";
import { constantString, firstArgument, globalsOf, topLevelCalls } from "./summary.js";

/** What a `PACKAGE.star` declares. */
export interface Manifest {
  readonly name: string | undefined;
  readonly lucicfgVersion: string | undefined;
  /** The direct dependencies, each with its relative path if it is local. */
  readonly dependencies: ReadonlyMap<string, string | undefined>;
  /** False if a name is computed, so that there may be more of them. */
  readonly isComplete: boolean;
}

export function readManifest(module: Module): Manifest {
  const globals = globalsOf(module);
  const text = (call: Call | undefined, keyword: string): string | undefined =>
    call && constantString(keywordArgument(call, keyword)?.value, globals);
  const dependencies = new Map<string, string | undefined>();
  const [declaration] = topLevelCalls(module, "pkg.declare");
  const name = text(declaration, "name");
  // Each `pkg` must turn out to be `pkg.something`, and each `pkg.depend` a call with a known name.
  let unexplained = 0;
  walk(module.body.statements, (node) => {
    if (node.kind === "Name" && node.name === "pkg") unexplained++;
    if (node.kind === "Dot" && node.object.kind === "Name" && node.object.name === "pkg" && node.member !== "depend")
      unexplained--;
    if (node.kind !== "Call" || dottedName(node.callee) !== "pkg.depend") return;
    const dependency = text(node, "name");
    if (dependency === undefined) return;
    const source = keywordArgument(node, "source")?.value;
    const isLocal = source?.kind === "Call" && dottedName(source.callee) === "pkg.source.local";
    dependencies.set(dependency, isLocal ? literalString(firstArgument(source, "path")) : undefined);
    unexplained--;
  });
  return {
    name,
    lucicfgVersion: text(declaration, "lucicfg"),
    dependencies,
    isComplete: name !== undefined && unexplained === 0,
  };
}

/** A script that lucicfg is started on. */
export interface EntryScript {
  /** What its `lucicfg.check_version` asks for. */
  readonly versions: readonly string[];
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
  return { versions: checks.flatMap((call) => constantString(firstArgument(call, "min"), globalsOf(module)) ?? []) };
}
