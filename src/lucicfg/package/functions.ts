// The functions of `pkg`. A wrong type keeps `PACKAGE.star` from serving as configuration, but a wrong value does not.

import { ProgramError } from "../../starlark/errors.js";
import { cleanPath } from "../labels.js";
import { structOf } from "../parts.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type FunctionDefinition, type FunctionSchema } from "../schema/function.js";
import { matching, onText } from "../schema/limits.js";
import { anyString, anything, resultOf, sequenceOf, type Type } from "../schema/types.js";
import { versionNumbers } from "../version.js";
import { PACKAGE_FILE } from "./manifest.js";

/** What the functions of `pkg` do: they are noted, and looked at when the file has ended. */
export interface PackageCalls {
  note(call: CheckedCall): void;
  /** For a call under an unknown condition. */
  noteUncertain(call: CheckedCall): void;
}

const SOURCE = "pkg.source.ref";

const filled = onText("invalid-value", "lucicfg", "not be empty", (text) => text !== "");
const text = anyString(filled);

const packageName = anyString(
  matching(
    "invalid-name",
    "lucicfg",
    "(?=.{0,300}$)@[a-z][a-z0-9_-]*(/[a-z][a-z0-9_-]*)*",
    "start with `@`, and go on in lower case, as in `@my-project/infra`",
  ),
  onText(
    "invalid-name",
    "lucicfg",
    "differ from the packages that are built in",
    (name) => name !== "@stdlib" && name !== "@proto",
  ),
);

const isVersion = (version: string): boolean =>
  /^\d+\.\d+\.\d+$/.test(version) && versionNumbers(version).every((part) => part < 2 ** 16);

const NORMALIZED = onText(
  "invalid-value",
  "lucicfg",
  "be in its shortest form, without `./` or a final `/`",
  (each) => cleanPath(each) === each,
);
const innerPath: Type = anyString(
  NORMALIZED,
  onText("invalid-value", "lucicfg", "stay inside its root", (each) => !/^\.\.(?:\/|$)/.test(each)),
);

function noted<Name extends string>(definition: FunctionDefinition<Name, PackageCalls>): FunctionSchema<PackageCalls> {
  return defineFunction<Name, PackageCalls>({
    ...definition,
    run: (call, _, calls) => calls.note(call),
    mayRun: (call, _, calls) => calls.noteUncertain(call),
  });
}

export const PACKAGE_FUNCTIONS: readonly FunctionSchema<PackageCalls>[] = [
  noted({
    name: "pkg.declare",
    about: "Names the package, and the oldest lucicfg that it works with. It must come first.",
    parameters: {
      name: { type: packageName, required: true, about: "What other packages call it, starting with `@`." },
      lucicfg: {
        type: anyString(onText("invalid-value", "lucicfg", "have three numbers, as in `1.46.0`", isVersion)),
        required: true,
        about: "The oldest version of lucicfg that can run it.",
      },
    },
  }),
  noted({
    name: "pkg.depend",
    about: "Lets this package load the modules of another one.",
    parameters: {
      name: { type: packageName, required: true, about: "The name that the other package declares." },
      source: { type: resultOf("pkg.source.*", SOURCE), required: true, about: "Where it lies." },
    },
  }),
  noted({
    name: "pkg.entrypoint",
    about: "Names a script that lucicfg can be started on.",
    positional: 1,
    parameters: { path: { type: innerPath, required: true, about: "The path of the script in the package." } },
  }),
  noted({
    name: "pkg.resources",
    about: "Says which files other than `*.star` the package may read.",
    positional: 1,
    parameters: {
      patterns: {
        type: sequenceOf(text),
        required: true,
        about: "Globs for the files. One that starts with `!` is an exception.",
      },
    },
  }),
  noted({
    name: "pkg.options.lint_checks",
    about: "Chooses the checks of the linter.",
    positional: 1,
    parameters: {
      checks: {
        type: sequenceOf(text),
        required: true,
        about: "`none`, `default` or `all`, and then `+name` or `-name` for each change.",
      },
    },
  }),
  noted({
    name: "pkg.options.fmt_rules",
    about: "Sets how the files under some paths are formatted.",
    parameters: {
      paths: {
        type: sequenceOf(anyString()),
        required: true,
        about: "The directories to which the rule applies. The longest match wins.",
      },
      function_args_sort: { type: sequenceOf(text), about: "The keywords that come first in a call, in their order." },
    },
  }),
  defineFunction({
    name: "pkg.source.local",
    about: "Says that a dependency lies in the same repository.",
    positional: 1,
    parameters: {
      path: { type: anyString(NORMALIZED), required: true, about: "Its directory, relative to this package." },
    },
    make: (call) =>
      structOf(SOURCE, {
        local_path: call.get("path"),
        host: undefined,
        repo: undefined,
        ref: undefined,
        path: undefined,
        revision: undefined,
      }),
  }),
  defineFunction({
    name: "pkg.source.googlesource",
    about: "Says that a dependency lies in a repository on `googlesource.com`.",
    parameters: {
      host: { type: text, required: true, about: "The part of the host before `.googlesource.com`." },
      repo: { type: innerPath, required: true, about: "The path of the repository on that host." },
      ref: { type: text, required: true, about: "The ref from which the revision can be reached." },
      path: { type: innerPath, required: true, about: "The directory of the package in the repository." },
      revision: {
        type: text,
        required: true,
        about: "The commit that is used, or a later one if another package asks for that.",
      },
    },
    make: (call) =>
      structOf(SOURCE, {
        local_path: undefined,
        host: call.get("host"),
        repo: call.get("repo"),
        ref: call.get("ref"),
        path: call.get("path"),
        revision: call.get("revision"),
      }),
  }),
  defineFunction({
    name: "exec",
    about: "It cannot be called here.",
    positional: 1,
    parameters: { module: { type: anything, required: true, about: "The path of a module." } },
    run() {
      throw new ProgramError(`${PACKAGE_FILE} cannot execute other files. Move this to an entry script.`);
    },
  }),
];
