import { pathToFileURL } from "node:url";
import { loadPackage } from "../base/packages.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { UsageError } from "../base/usage-error.js";
import { listed, messageOf } from "../base/wording.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { diskFiles } from "../files/disk.js";
import { FIXED_CATEGORIES, isPluginName, type Category } from "../findings/categories.js";
import { wholeFileFinding, type Edit, type Finding } from "../findings/finding.js";
import type { PluginCheck, PluginDeclaration, PluginFile, ReportOptions, Visitor } from "../lint/check-interface.js";
import { type PluginProject } from "../lint/check-interface.js";
import { BASES, namesIn, type Catalogue } from "../lint/check-list.js";
import type { Check, CheckedFile } from "../lint/check.js";
import { isNodeKind, NODE_KINDS } from "../syntax/node-kinds.js";
import type { Span } from "../syntax/tree.js";
import { HookCalls } from "./hook-calls.js";

/** The built-in checks and those of the plugins, which are given as absolute paths. */
export async function loadCatalogue(plugins: readonly string[]): Promise<Catalogue> {
  const catalogue = [...BUILT_IN];
  const taken = new Set([...BASES, ...FIXED_CATEGORIES, ...namesIn(BUILT_IN)]);
  for (const file of new Set(plugins)) {
    const refuse = (problem: string): UsageError => new UsageError(`The plugin ${file} ${problem}`);
    if (diskFiles().kind(file) !== "file") throw refuse("does not exist.");
    const module: unknown = await loadPackage("./bin/import.js")
      .importModule(pathToFileURL(file).href)
      .catch((error: unknown) => {
        throw refuse(`could not be loaded: ${messageOf(error)}`);
      });
    const exported = typeof module === "object" && module !== null && "default" in module ? module.default : undefined;
    for (const check of [exported].flat()) {
      if (!isPluginCheck(check))
        throw refuse(
          "must export by default a check, or a list of checks, each with `name`, `summary`, and `visit`, `declaration` or `project`.",
        );
      const { name } = check;
      if (!isPluginName(name)) throw refuse(`has a check \`${check.name}\`. A name is lower case, with hyphens.`);
      if (taken.has(check.name)) throw refuse(`has a check \`${check.name}\`, but that name is taken. Rename it.`);
      taken.add(check.name);
      catalogue.push(adopt(name, check));
    }
  }
  return catalogue;
}

function isPluginCheck(value: unknown): value is PluginCheck {
  if (typeof value !== "object" || value === null || !("name" in value && "summary" in value)) return false;
  const handlers = HOOKS.map((hook): unknown => Reflect.get(value, hook));
  const hasHandler =
    handlers.some(Boolean) && handlers.every((each) => each === undefined || typeof each === "function");
  return typeof value.name === "string" && typeof value.summary === "string" && hasHandler;
}

const HOOKS = ["visit", "declaration", "project"];

/** A warning for each function of a plugin that lucifmt never calls. */
export function pluginWarnings(catalogue: Catalogue): Finding[] {
  return catalogue.flatMap(({ name, unknownHooks = [] }) =>
    unknownHooks.map((hook) => {
      const message = `The check \`${name}\` has a function \`${hook}\`, which lucifmt never calls.`;
      const help = didYouMean(nearest(hook, HOOKS)) || ` The hooks are ${listed(HOOKS)}.`;
      return wholeFileFinding(undefined, "linter", message + help, false);
    }),
  );
}

/** A plugin sees only the documented part of the file. It is plain JavaScript, so what it reports is checked. */
function adopt(name: Category, check: PluginCheck): Check {
  const { summary, why = summary, example = { bad: "", good: "" }, fix } = check;
  const calls = new HookCalls();
  const functions = Object.entries(check).flatMap(([key, value]) => (typeof value === "function" ? key : []));
  const guarded = (declaration: PluginDeclaration): PluginDeclaration =>
    Object.assign(declaration, { report: calls.inTime(declaration.report) });
  const onEach = (declaration: PluginDeclaration): void => calls.make(() => check.declaration?.(guarded(declaration)));
  const onAll = (project: PluginProject): void =>
    calls.make(() => check.project?.({ ...project, declarations: project.declarations.map(guarded) }));
  const unknownKinds = new Set<string>();
  return {
    name,
    summary,
    why,
    example,
    group: "plugin",
    default: "on",
    fix: fix === undefined ? undefined : { safety: undefined, does: fix },
    isEvaluated: !!(check.declaration ?? check.project),
    declaration: check.declaration && onEach,
    project: check.project && onAll,
    unknownHooks: functions.filter((key) => !HOOKS.includes(key)),
    lateFault: () => calls.lateFault(),
    visit(file) {
      const visitor: Visitor = { ...calls.make(() => check.visit?.(viewOf(file, calls))) };
      for (const kind of Object.keys(visitor)) {
        if (kind === "done" || isNodeKind(kind) || unknownKinds.has(kind)) continue;
        unknownKinds.add(kind);
        const message = `This check has a handler \`${kind}\`, which is no kind of node, so it is never called.`;
        file.report({ start: 0, end: 0 }, message + didYouMean(nearest(kind, NODE_KINDS)), { advice: true });
      }
      const handlers = Object.entries<((node: never) => unknown) | undefined>(visitor);
      return Object.fromEntries(
        handlers.map(([kind, handle]) => [kind, (node: never) => calls.make(() => handle?.(node))]),
      );
    },
  };
}

function viewOf(file: CheckedFile, calls: HookCalls): PluginFile {
  return {
    path: file.facts.place.path,
    text: (span) => file.text(span),
    apiName: (expression) => file.facts.values.apiName(expression),
    report: calls.inTime((span: Span, message: unknown, options: ReportOptions = {}) => {
      const edits: readonly Partial<Edit>[] = options.safeFix ?? options.unsafeFix ?? [];
      if (typeof message !== "string" || edits.some(({ text }) => typeof text !== "string"))
        throw new TypeError("a message and the `text` of each edit must be strings");
      file.report(span, message, options);
    }),
  };
}
