import { utf8Bytes } from "../../base/order.js";
import { relativePath } from "../../files/paths.js";
import { Doubt, ifKnown, notModelled, orUnknown } from "../../starlark/errors.js";
import { areEqual } from "../../starlark/values/compare.js";
import { wrongType } from "../../starlark/values/describe.js";
import { elementsOf } from "../../starlark/values/iterate.js";
import { int, struct, tuple } from "../../starlark/values/make.js";
import { strOf } from "../../starlark/values/print.js";
import { freeze } from "../../starlark/values/reach.js";
import type { Value } from "../../starlark/values/value.js";
import { isFilePattern } from "../file-patterns.js";
import type { PackageDefinition } from "../package/definition.js";
import { PACKAGE_FILE } from "../package/manifest.js";
import { isSet, structOf } from "../parts.js";
import { isDefaultOfRule } from "../schema/api.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type FunctionSchema } from "../schema/function.js";
import { matching, onText } from "../schema/limits.js";
import { callable, INSIDE_OUTPUT } from "../schema/shared-types.js";
import { anyMessage, anyString, anything, dictOf, either, iterableOf, plainType, strictBool } from "../schema/types.js";
import type { Registration, Script } from "../script.js";
import { Variable } from "../variables.js";
import { compareVersions, LUCICFG_VERSION, versionNumbers } from "../version.js";
import { OwnRule } from "./own-rule.js";

export const VERSION = anyString(matching("evaluation-error", "lucicfg", "\\d+(\\.\\d+)*", "have the form `1.46.0`"));

const checkVersion = defineFunction<"min" | "message", Script>({
  name: "lucicfg.check_version",
  about: "Fails if lucicfg is older than a version, and turns on what is new up to that version.",
  positional: 2,
  parameters: {
    min: { type: VERSION, required: true, about: "The oldest version that will do, such as `1.46.0`." },
    message: { type: anything, about: "What to tell a user whose lucicfg is older." },
  },
  deprecated: "`pkg.declare`",
  mayRun(call, doubt, script) {
    script.experiments.doubt ??= doubt;
    script.noteMinimum(call.text("min"));
  },
  run(call, _, script) {
    const wanted = call.text("min");
    script.noteMinimum(wanted);
    if (wanted === undefined) return void (script.experiments.doubt ??= call.unknownResult().doubt);
    script.experiments.requireVersion(wanted);
    const declared = mainPackageIfRunning(script)?.manifest.lucicfgVersion;
    if (declared === undefined || compareVersions(declared, wanted) === 0) return;
    call.report(
      `${PACKAGE_FILE} asks for lucicfg ${declared}, and this for ${wanted}. Make them the same, or remove this call.`,
      {
        category: "inconsistent-declarations",
        culprit: call.get("min"),
        parameter: "min",
      },
    );
  },
});

function mainPackageIfRunning({ modules, sources, entry }: Script): PackageDefinition | undefined {
  return modules.isInMainPackage ? sources.package(entry.root) : undefined;
}

const GLOB = onText(
  "evaluation-error",
  "lucicfg",
  "be a glob, with each `[` closed and no `\\` at its end",
  isFilePattern,
);

const config = defineFunction<string, Script>({
  name: "lucicfg.config",
  about: "Sets options of lucicfg itself.",
  parameters: {
    config_service_host: { type: anyString(), about: "The host of LUCI Config, which validates the output." },
    config_dir: {
      type: anyString(),
      about: "Where the output goes, relative to the entry script. By default that is `generated`.",
    },
    tracked_files: {
      type: iterableOf(anyString(GLOB)),
      about: "Globs for the files that are written, and deleted when they are no longer generated.",
    },
    fail_on_warnings: { type: strictBool, about: "Whether a warning of LUCI Config fails validation." },
    lint_checks: {
      type: iterableOf(anyString()),
      deprecated: "`pkg.options.lint_checks`",
      about: "The checks of the linter.",
    },
  },
  effect: "reads",
  mayRun(call, doubt, { options }) {
    for (const name of optionsSetBy(call)) options.set(name, doubt.data);
  },
  run(call, { budget }, script) {
    for (const name of optionsSetBy(call)) script.options.set(name, call.get(name));
    const own = call.get("lint_checks");
    const declared = call.isNone("lint_checks") ? undefined : mainPackageIfRunning(script)?.lintChecks;
    if (!declared?.length || ifKnown(() => areEqual(tuple(elementsOf(own, budget)), tuple(declared), budget)) !== false)
      return;
    call.report(`This list differs from that of \`pkg.options.lint_checks\` in ${PACKAGE_FILE}. Remove it.`, {
      category: "inconsistent-declarations",
      culprit: own,
      parameter: "lint_checks",
    });
  },
});

function optionsSetBy(call: CheckedCall): string[] {
  return Object.keys(call.schema.parameters).filter((name) => !call.isNone(name));
}

function register({ modules, generators }: Script, { schema }: CheckedCall, generator: Registration): void {
  modules.requireModule(`\`${schema.name}\` cannot be called`);
  generators.push(generator);
}

/** A generator that is registered under an unknown condition counts as unknown code. */
function mayRegister(script: Script, call: CheckedCall, given: Value, doubt: Doubt): void {
  const { thread } = script;
  const implementation = thread.escape([given], doubt).doubt.code;
  register(script, call, { kind: "function", implementation, trace: thread.here });
}

const variable = defineFunction<"default" | "validator" | "expose_as", Script>({
  name: "lucicfg.var",
  about: "Makes a variable, whose value lasts until the executed module that sets it ends.",
  parameters: {
    default: { type: anything, about: "Its value if it is read before it is set." },
    validator: { type: anything, about: "A function that checks each value, and returns what is stored." },
    expose_as: {
      type: anyString(),
      falseIsNone: true,
      about: "The name under which it is set with `-var` on the command line.",
    },
  },
  run(call, thread, script) {
    const validator = call.get("validator");
    const written = call.get("default");
    const exposure = call.get("expose_as");
    const hasValidator = isSet(validator) !== false;
    const validate = (value: Value): Value =>
      hasValidator ? thread.call(validator, { positional: [value], keywords: [] }) : value;
    if (exposure.type === "string" && !["NoneType", "string", "unknown"].includes(written.type))
      throw wrongType(written, "The default of a variable with `expose_as`", "a string or `None`");
    let fallback = written;
    // An unknown default may be `None`, which is not validated.
    if (written.type === "unknown" && hasValidator)
      fallback = thread.escape([thread.conditionally(written.doubt, () => validate(written)), written], written.doubt);
    else if (written.type !== "NoneType") fallback = validate(written);
    if (exposure.type === "NoneType") return new Variable(script.variables, { fallback, validate });
    const flag = exposure.type === "string" ? orUnknown(() => script.exposed.valueOf(exposure.value)) : exposure;
    let preset = fallback;
    if (flag?.type === "unknown") preset = thread.fromHost(thread.escape([fallback], flag.doubt));
    else if (flag) preset = validate(flag);
    freeze([preset], thread.budget);
    return new Variable(script.variables, { fallback, validate, preset, isExposed: exposure.type === "string" });
  },
});

const rule = defineFunction({
  name: "lucicfg.rule",
  about: "Makes a rule of the project's own from a function.",
  parameters: {
    impl: {
      type: callable,
      required: true,
      about: "The function. It gets a context first, and returns the result of a rule.",
    },
    defaults: {
      type: dictOf(
        anyString(),
        plainType(
          "lucicfg.var",
          "a result of `lucicfg.var`",
          (value) => value instanceof Variable || isDefaultOfRule(value),
        ),
      ),
      falseIsNone: true,
      about: "The variables that it offers as its `defaults`.",
    },
  },
  make(call) {
    const table = call.get("defaults");
    if (table.type !== "dict" || table.unseen) return new OwnRule(call.get("impl"), call.unknownResult().doubt.code);
    const fields = [...table.known.values()].map(({ key, value }) => [strOf(key, call.budget), value] as const);
    return new OwnRule(call.get("impl"), struct(fields, '"lucicfg.rule.defaults"'));
  },
});

export const LUCICFG_FUNCTIONS: readonly FunctionSchema<Script>[] = [
  checkVersion,
  config,
  rule,
  variable,
  defineFunction<"impl", Script>({
    name: "lucicfg.generator",
    about: "Registers a function that runs when the script has ended, to check the graph or to change the output.",
    positional: 1,
    parameters: { impl: { type: callable, required: true, about: "The function. It gets a context with `output`." } },
    run: (call, { here }, script) =>
      register(script, call, { kind: "function", implementation: call.get("impl"), trace: here }),
    mayRun: (call, doubt, script) => mayRegister(script, call, call.get("impl"), doubt),
  }),
  defineFunction<"dest" | "data", Script>({
    name: "lucicfg.emit",
    about: "Adds a file to the output.",
    parameters: {
      dest: { type: anyString(INSIDE_OUTPUT), required: true, about: "The path of the file in the output directory." },
      data: {
        type: either(anyString(), anyMessage),
        required: true,
        about: "Its content: a string, or a message for the text format.",
      },
    },
    run: (call, { here }, script) =>
      register(script, call, { kind: "emit", dest: call.get("dest"), data: call.get("data"), trace: here }),
    mayRun: (call, doubt, script) => mayRegister(script, call, call.get("data"), doubt),
  }),
  defineFunction<"experiment", Script>({
    name: "lucicfg.enable_experiment",
    about: "Turns on a feature of lucicfg that is not final yet.",
    positional: 1,
    parameters: { experiment: { type: anyString(), required: true, about: "The id of the experiment." } },
    run(call, _, { experiments }) {
      const id = call.text("experiment");
      if (id === undefined) experiments.doubt ??= call.unknownResult().doubt;
      else experiments.enable(id);
    },
    mayRun: (_, doubt, { experiments }) => void (experiments.doubt ??= doubt),
  }),
  defineFunction<never, Script>({
    name: "lucicfg.version",
    about: "Gives the version of lucicfg, as a tuple of three ints.",
    parameters: {},
    // A version that is merely required says nothing of the one that runs.
    run: (_, thread, { newer, stamp }) =>
      newer?.isRequired
        ? notModelled(`a lucicfg that is newer than ${LUCICFG_VERSION}`, thread.here).data
        : tuple(versionNumbers(stamp).map(int)),
  }),
  defineFunction<never, Script>({
    name: "lucicfg.current_module",
    about: "Gives the `package` and `path` of the module that is running.",
    parameters: {},
    run(call, _, { modules, sources }) {
      const { file, root } = modules.requireModule(`\`${call.schema.name}\` cannot be called`);
      const manifest = sources.package(root)?.manifest;
      const name = manifest ? (manifest.name ?? notModelled("the name of this package").data) : "__main__";
      return structOf("struct", { package: name, path: utf8Bytes(relativePath(root, file)) });
    },
  }),
  defineFunction<never, Script>({
    name: "lucicfg.main_package",
    about: "Gives the `repo_path` of the package that lucicfg was started on.",
    parameters: {},
    run: (_call, _thread, { sources, entry }) =>
      structOf("struct", { repo_path: utf8Bytes(sources.pathInRepository(entry.root)) }),
  }),
];
