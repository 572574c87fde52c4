// `PACKAGE.star`, which runs in the same sandbox as the other files, with only `pkg`.

import { memoize } from "../../base/memo.js";
import { addTo } from "../../base/multimap.js";
import { repeats } from "../../base/repeats.js";
import { quoted } from "../../base/wording.js";
import { Budget, limitReachedBy } from "../../starlark/budget.js";
import { ProgramError, type Failure } from "../../starlark/errors.js";
import { Thread, type Host } from "../../starlark/interpreter/thread.js";
import type { Program } from "../../starlark/program.js";
import { placeOf, startOf, type Site, type Trace } from "../../starlark/trace.js";
import { textIn, textOf } from "../../starlark/values/make.js";
import type { Str, Value } from "../../starlark/values/value.js";
import { Mistakes, type Mistake } from "../mistakes.js";
import type { Exports } from "../modules.js";
import { fieldOf, isString, itemsOf } from "../parts.js";
import { apiValue } from "../schema/api.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { LUCICFG_VERSION, mayAccept, newestOf } from "../version.js";
import { PACKAGE_API } from "./api.js";
import type { PackageCalls } from "./functions.js";
import { PACKAGE_FILE, type DeclaredDependency, type Manifest } from "./manifest.js";

/** One call of a function of `pkg`. */
export interface PackageCall {
  readonly call: CheckedCall;
  readonly trace: Trace;
}

export interface FormatRuleCall {
  readonly site: Site;
  readonly paths: readonly Str[];
  readonly argumentOrder: readonly Str[] | undefined;
}

export interface PackageDefinition {
  readonly manifest: Manifest;
  readonly entrypoints: readonly PackageCall[];
  readonly depends: readonly PackageCall[];
  /** Undefined if some are unknown. */
  readonly resources: readonly string[] | undefined;
  readonly lintChecks: readonly Str[] | undefined;
  readonly formatRules: readonly FormatRuleCall[];
  /** The first thing that keeps the file from serving as configuration. */
  readonly failure: Pick<Mistake, "place" | "message"> | undefined;
  /** Mistakes in declarations, which leave its options usable. */
  readonly mistakes: readonly Mistake[];
}

const MAX_STEPS = 20_000_000;

export function evaluatePackage(program: Program): PackageDefinition {
  return new PackageRun().run(program);
}

class PackageRun implements Host, PackageCalls {
  private readonly thread = new Thread(this, new Budget(MAX_STEPS));
  /** What goes wrong while the file runs. */
  private readonly failures = new Mistakes(this.thread.budget);
  /** What is wrong with its calls, taken together. */
  private readonly mistakes = new Mistakes(new Budget(0));
  private readonly calls = new Map<string, PackageCall[]>();
  /** The functions that may have been called more often than `calls` says. */
  private readonly uncertain = new Map<string, Trace>();

  readonly predeclared = memoize((name: string) => apiValue(PACKAGE_API, name, this));

  load(): Exports {
    const error = new ProgramError(`${PACKAGE_FILE} cannot load other files. Write the values out.`);
    const unknown = this.thread.recover(error, this.thread.here, []);
    return () => unknown;
  }

  noteFailure(failure: Failure): void {
    const version = this.callsOf("declare")[0]?.call.text("lucicfg") ?? LUCICFG_VERSION;
    const newer = newestOf([{ version, source: PACKAGE_FILE, isRequired: true }]);
    if (!newer || !mayAccept(newer, failure)) this.failures.add(failure);
  }

  noteUncertain({ schema }: CheckedCall): void {
    this.uncertain.set(schema.name, this.thread.here);
  }

  note(call: CheckedCall): void {
    const { name } = call.schema;
    const { here: trace, unknownCode } = this.thread;
    if (this.calls.size === 0 && name !== "pkg.declare" && this.uncertain.size === 0 && !unknownCode)
      this.mistakes.add({ message: `\`pkg.declare\` must come before \`${name}\`.`, trace });
    addTo(this.calls, name, { call, trace });
  }

  run(program: Program): PackageDefinition {
    const { thread } = this;
    const start = startOf(program.text);
    const limit = limitReachedBy(() => program.run(thread));
    const [declaration] = this.callsOf("declare");
    const name = declaration?.call.text("name");
    const lucicfgVersion = declaration?.call.text("lucicfg");
    const { all: certain } = this.failures;
    const isAboutValue = ({ category }: Mistake): boolean =>
      category === "invalid-name" || category === "invalid-value";
    const failure =
      certain.find((mistake) => !isAboutValue(mistake)) ??
      (limit ? { place: start.site, message: "This file takes too many steps to run." } : this.failureInOptions());
    if (this.calls.size + this.uncertain.size === 0 && !thread.unknownCode)
      this.mistakes.add({ message: withoutDeclaration(program.text.source.text), trace: start });
    this.reportRepeats();
    const dependencies = this.callsOf("depend").map(({ call }) => dependencyOf(call));
    const resources = this.callsOf("resources").map(({ call }) => stringsIn(call.get("patterns")));
    return {
      manifest: {
        name,
        lucicfgVersion,
        dependencies,
        isComplete:
          name !== undefined && this.knowsAll("depend") && dependencies.every((each) => each.name) && !failure,
        entrypoints: this.callsOf("entrypoint").map(({ call }) => call.text("path") ?? ""),
      },
      depends: this.callsOf("depend"),
      entrypoints: this.callsOf("entrypoint"),
      resources:
        this.knowsAll("resources") && !resources.includes(undefined)
          ? resources.flatMap((each) => each ?? []).map(({ value }) => textOf(value))
          : undefined,
      lintChecks: this.checkLists().map(({ call }) => stringsIn(call.get("checks")))[0],
      formatRules: this.callsOf("options.fmt_rules").map(({ call, trace }) => ({
        site: placeOf(trace),
        paths: stringsIn(call.get("paths")) ?? [],
        argumentOrder: stringsIn(call.get("function_args_sort")),
      })),
      failure,
      mistakes: [...certain.filter(isAboutValue).map((each) => this.asRepeatOfName(each)), ...this.mistakes.all],
    };
  }

  /** An invalid name is written in its `pkg.declare` and in each `pkg.depend`. That is one mistake. */
  private asRepeatOfName(mistake: Mistake): Mistake {
    const { call } = [...this.calls.values()].flat().find(({ trace }) => trace === mistake.trace) ?? {};
    if (!call || mistake.category !== "invalid-name") return mistake;
    const repeat = { of: `package ${call.text("name")}`, rank: call.schema.name === "pkg.declare" ? 1 : 0 };
    return { ...mistake, repeat };
  }

  private callsOf(name: string): PackageCall[] {
    return this.calls.get(`pkg.${name}`) ?? [];
  }

  private knowsAll(name: string): boolean {
    return !this.thread.unknownCode && !this.uncertain.has(`pkg.${name}`);
  }

  /** A call with an empty list does not count, so the function may be called again. */
  private checkLists(): PackageCall[] {
    const calls = this.callsOf("options.lint_checks");
    const first = calls.findIndex(({ call }) => call.items("checks").length > 0);
    return calls.slice(first);
  }

  private failureInOptions(): PackageDefinition["failure"] {
    const options = [...this.callsOf("options.lint_checks"), ...this.callsOf("options.fmt_rules")];
    const isUnknown = ({ call }: PackageCall): boolean =>
      Object.keys(call.schema.parameters).some((name) => !call.isNone(name) && !stringsIn(call.get(name)));
    const trace =
      options.find(isUnknown)?.trace ?? [...this.uncertain].find(([name]) => name.startsWith("pkg.options."))?.[1];
    if (trace)
      return {
        place: placeOf(trace),
        message: "lucifmt cannot work out what this call sets. Write its arguments out.",
      };
    const [, second] = this.checkLists();
    return (
      second && {
        place: placeOf(second.trace),
        message: "`pkg.options.lint_checks` can be called only once. Merge the two lists.",
      }
    );
  }

  private reportRepeats(): void {
    const category = "duplicate-declaration";
    for (const [name, parameter] of [
      ["declare", ""],
      ["entrypoint", "path"],
      ["depend", "name"],
    ] as const) {
      for (const { item, key, first } of repeats(this.callsOf(name), ({ call }) => parameter && call.text(parameter))) {
        const message = `\`pkg.${name}\` has already been called${key && ` for ${quoted(key)}`}. Remove one of the calls.`;
        const related = [{ site: placeOf(first.trace), message: "It is first called here." }];
        this.mistakes.add({ message, trace: item.trace, category, related });
      }
    }
    const patterns = this.callsOf("resources").flatMap(({ call, trace }) =>
      call.items("patterns").map((culprit) => ({ culprit, trace })),
    );
    for (const { item, key } of repeats(patterns, ({ culprit }) => textIn(culprit)))
      this.mistakes.add({
        message: `The resource ${quoted(key)} is already declared. Remove one of them.`,
        category,
        ...item,
      });
  }
}

function withoutDeclaration(text: string): string {
  const cause = text.trim() === "" ? "is empty. It must" : "must";
  return `${PACKAGE_FILE} ${cause} call \`pkg.declare\`, with the name of the package.`;
}

function dependencyOf(call: CheckedCall): DeclaredDependency {
  const fields = ["local_path", "host", "repo", "ref", "path", "revision"];
  const [local, host, repo, ref, path, revision] = fields.map((name) => textIn(fieldOf(call.get("source"), name)));
  const remote = host && repo && ref && path && revision ? { host, repo, ref, path, revision } : undefined;
  return { name: call.text("name") ?? "", local, remote };
}

function stringsIn(value: Value): Str[] | undefined {
  const items = itemsOf(value);
  return value.type === "list" && items.every(isString) ? [...items] : undefined;
}
