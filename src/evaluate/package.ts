// `PACKAGE.star`, which runs in the same sandbox as the other files, with only `pkg`.
import path from "node:path";
import { isNewerThanKnown, luciFacts } from "../analysis/luci/api.js";
import type { Manifest } from "../analysis/modules/manifest.js";
import { PACKAGE_FILE, type Project } from "../analysis/modules/project.js";
import { addTo } from "../base/multimap.js";
import { repeats } from "../base/repeats.js";
import { didYouMean } from "../base/suggest.js";
import { quoted } from "../base/wording.js";
import { inside } from "../files/paths.js";
import type { Parsed } from "../syntax/parse/parse.js";
import type { Module } from "../syntax/tree.js";
import { DEFAULT_MAX_STEPS, withinBudget } from "./budget.js";
import { ProgramError } from "./errors.js";
import { runModule } from "./interpreter/statements.js";
import { type Fault, type Host, placeOf, Thread, type Trace } from "./interpreter/thread.js";
import { type ApiModel, Predeclared } from "./luci/api.js";
import { type Implementation, opaque } from "./luci/helpers.js";
import type { Invocation } from "./luci/invocation.js";
import { argumentOf, textIn } from "./luci/rule-calls.js";
import { typeFactsOf } from "./luci/types.js";
import { lengthOf } from "./values/containers.js";
import { NONE_VALUE, originOf, textOf, tuple } from "./values/make.js";
import type { ModuleText, Site, StrValue, UnknownValue, Value } from "./values/value.js";

export interface FormatRuleCall {
  readonly site: Site;
  readonly paths: readonly StrValue[];
  readonly argumentOrder: readonly StrValue[] | undefined;
}

export interface PackageDefinition {
  readonly manifest: Manifest;
  readonly entrypoints: readonly Invocation[];
  readonly depends: readonly Invocation[];
  /** Undefined if some are unknown. */
  readonly resources: readonly string[] | undefined;
  readonly lintChecks: readonly StrValue[] | undefined;
  readonly formatRules: readonly FormatRuleCall[];
  /** The first thing that keeps the file from serving as configuration. */
  readonly failure: Fault | undefined;
  /** Mistakes in declarations, which leave its options usable. */
  readonly faults: readonly Fault[];
}

const definitions = new WeakMap<Module, { readonly file: string; readonly definition: PackageDefinition }>();

export function packageAt(project: Project, root: string): PackageDefinition | undefined {
  const file = inside(root, PACKAGE_FILE);
  const parsed = project.parsed(file);
  return parsed && evaluatePackage(file, parsed);
}

export function evaluatePackage(file: string, { source, module }: Parsed): PackageDefinition {
  const known = definitions.get(module);
  const definition = known?.file === file ? known.definition : new PackageRun().run({ file, source }, module);
  definitions.set(module, { file, definition });
  return definition;
}

class PackageRun implements Host, ApiModel {
  readonly api = luciFacts().package;
  readonly inspectors = [];
  private readonly values = new Predeclared(this);
  private readonly thread = new Thread(this);
  private readonly calls = new Map<string, Invocation[]>();
  private readonly faults: Fault[] = [];
  /** The functions that may have been called more often than `calls` says. */
  private readonly uncertain = new Map<string, Trace>();

  predeclared(name: string): Value | undefined {
    return this.values.get(name);
  }

  load(): UnknownValue {
    return this.thread.recover(
      new ProgramError(`${PACKAGE_FILE} cannot load other files. Write the values out.`),
      this.thread.here,
      [],
    );
  }

  acts(): boolean {
    return false;
  }

  implementationOf(name: string): Implementation {
    return (call) => {
      if (name === "exec")
        throw new ProgramError(`${PACKAGE_FILE} cannot execute other files. Move this to an entry script.`);
      if (name.startsWith("pkg.source."))
        return opaque("pkg.source", new Map([["local", name.endsWith(".local") ? call.get("path") : NONE_VALUE]]));
      if (this.thread.uncertainty > 0) this.uncertain.set(name, call.trace);
      else this.note(call);
      return NONE_VALUE;
    };
  }

  private note(call: Invocation): void {
    const { name, trace } = call;
    for (const [parameter, value] of call.args)
      if (value.type === "list") call.args.set(parameter, tuple([...value.elements], value.origin));
    if (this.calls.size === 0 && name !== "pkg.declare" && this.uncertain.size === 0 && !this.thread.isOpen)
      this.faults.push({
        category: "evaluation-error",
        message: `\`pkg.declare\` must come before \`${name}\`.`,
        trace,
      });
    addTo(this.calls, name, call);
  }

  private callsOf(name: string): Invocation[] {
    return this.calls.get(`pkg.${name}`) ?? [];
  }

  run(text: ModuleText, module: Module): PackageDefinition {
    const { thread } = this;
    const start: Trace = { site: { module: text, start: 0, end: 0, isTopLevel: true }, caller: undefined };
    if (!withinBudget(DEFAULT_MAX_STEPS, () => runModule(thread, text, module)))
      thread.faults.push({
        category: "evaluation-error",
        message: "This file takes too many steps to run.",
        trace: start,
      });
    const [declaration] = this.callsOf("declare");
    const lucicfgVersion = declaration?.text("lucicfg");
    const lists = (name: string, parameter: string): (StrValue[] | undefined)[] =>
      this.callsOf(name).map((call) => stringsIn(call.get(parameter)));
    const resources = lists("resources", "patterns");
    const isSure = (name: string): boolean => !thread.isOpen && !this.uncertain.has(`pkg.${name}`);
    const depends = this.callsOf("depend");
    const entrypoints = this.callsOf("entrypoint");
    const dependencies = depends.map((call) => ({
      name: call.text("name") ?? "",
      local: textIn(argumentOf(call.get("source"), "local")),
    }));
    const isNewer = lucicfgVersion !== undefined && isNewerThanKnown(lucicfgVersion);
    const failure =
      thread.faults.find(({ category }) => !isNewer || !DEPENDS_ON_VERSION.test(category)) ?? this.faultInOptions();
    return {
      manifest: {
        name: declaration?.text("name"),
        lucicfgVersion,
        dependencies,
        isComplete:
          declaration?.text("name") !== undefined &&
          isSure("depend") &&
          dependencies.every(({ name }) => name) &&
          !failure,
        entrypoints: entrypoints.map((call) => call.text("path") ?? ""),
      },
      depends,
      entrypoints,
      resources:
        isSure("resources") && !resources.includes(undefined)
          ? resources.flatMap((each) => each ?? []).map(({ value }) => textOf(value))
          : undefined,
      lintChecks: lists("options.lint_checks", "checks")[0],
      formatRules: this.callsOf("options.fmt_rules").map((call) => ({
        site: placeOf(call.trace),
        paths: stringsIn(call.get("paths")) ?? [],
        argumentOrder: stringsIn(call.get("function_args_sort")),
      })),
      failure,
      faults: [
        ...this.faults,
        ...this.repeated("declare", ""),
        ...this.repeated("entrypoint", "path"),
        ...this.repeated("depend", "name"),
      ],
    };
  }

  private faultInOptions(): Fault | undefined {
    const category = "evaluation-error";
    const options = [...this.callsOf("options.lint_checks"), ...this.callsOf("options.fmt_rules")];
    const isUnknown = (call: Invocation): boolean =>
      Object.keys(typeFactsOf(call.name)?.params ?? {}).some(
        (name) => call.get(name).type !== "NoneType" && !stringsIn(call.get(name)),
      );
    const trace =
      options.find(isUnknown)?.trace ?? [...this.uncertain].find(([name]) => name.startsWith("pkg.options."))?.[1];
    if (trace)
      return { category, message: "lucifmt cannot work out what this call sets. Write its arguments out.", trace };
    const second = this.callsOf("options.lint_checks")[1];
    return (
      second && {
        category,
        message: "`pkg.options.lint_checks` can be called only once. Merge the two lists.",
        trace: second.trace,
      }
    );
  }

  private repeated(name: string, parameter: string): Fault[] {
    return repeats(this.callsOf(name), (call) => (parameter ? call.text(parameter) : "")).map(
      ({ item, key, first }) => ({
        category: "duplicate-declaration",
        message: `\`${item.name}\` has already been called${key && ` for ${quoted(key)}`}. Remove one of the calls.`,
        trace: item.trace,
        related: [{ site: placeOf(first.trace), message: "It is first called here." }],
      }),
    );
  }
}

/** The findings that a newer lucicfg than we know may not share. */
export const DEPENDS_ON_VERSION = /^(?:api-|wrong-literal-type$)/;

function stringsIn(value: Value): StrValue[] | undefined {
  const strings = value.type === "tuple" ? value.elements.filter((each) => each.type === "string") : undefined;
  return strings?.length === lengthOf(value) ? strings : undefined;
}

/** Whether `pkg.resources` covers a file, if that is known. Its patterns are Go's, with `!`, and `**` for any directory. */
export function isResource({ resources }: PackageDefinition, relative: string): boolean | undefined {
  if (!resources || resources.some((pattern) => /[[\\]/.test(pattern))) return undefined;
  const matches = (pattern: string): boolean => {
    const [glob, subject] = pattern.startsWith("**/")
      ? [pattern.slice(3), path.posix.basename(relative)]
      : [pattern, relative];
    const source = glob.replace(/\*+|[^\w/]/gu, (part) =>
      part.startsWith("*") ? "[^/]*" : part === "?" ? "[^/]" : `\\u{${part.codePointAt(0)?.toString(16)}}`,
    );
    return new RegExp(`^${source}$`, "u").test(subject);
  };
  const [excluded, included] = [
    resources.filter((each) => each.startsWith("!")),
    resources.filter((each) => !each.startsWith("!")),
  ];
  return (
    (included.some(matches) || (included.length === 0 && excluded.length > 0)) &&
    !excluded.some((each) => matches(each.slice(1)))
  );
}

/** The mistakes of a package that show only beside its files. */
export function packageFaults(project: Project, root: string): Fault[] {
  const definition = packageAt(project, root);
  if (!definition) return [];
  const fault = (call: Invocation, category: string, message: string, culprit: Value): Fault[] => [
    { category, message, trace: call.trace, literal: originOf(culprit) },
  ];
  const ofEntrypoints = definition.entrypoints.flatMap((call) => {
    const found = project.resolveUnder(root, call.text("path") ?? PACKAGE_FILE);
    const message = `There is no file ${quoted(call.text("path") ?? "")} in this package.`;
    return found.kind === "missing"
      ? fault(call, "unknown-reference", message + didYouMean(found.suggestion), call.get("path"))
      : [];
  });
  const ofDependencies = definition.depends.flatMap((call) => {
    const [name, local] = [call.text("name"), argumentOf(call.get("source"), "local")];
    const directory = local.type === "string" ? path.join(root, textOf(local.value)) : undefined;
    if (name === undefined || directory === undefined) return [];
    if (
      project.resolveUnder(directory, PACKAGE_FILE).kind === "missing" &&
      project.dependencyRoot(root, name) !== undefined
    )
      return fault(call, "unknown-reference", `There is no ${PACKAGE_FILE} in ${quoted(textIn(local) ?? "")}.`, local);
    const actual =
      project.dependencyRoot(root, name) === undefined ? undefined : packageAt(project, directory)?.manifest.name;
    const message = `The package in ${quoted(textIn(local) ?? "")} is called ${quoted(actual ?? "")}, not ${quoted(name)}.`;
    return actual === undefined || actual === name
      ? []
      : fault(call, "inconsistent-declarations", message, call.get("name"));
  });
  return [...definition.faults, ...ofEntrypoints, ...ofDependencies];
}
