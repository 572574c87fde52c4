import path from "node:path";
import { isNewerThanKnown, luciFacts } from "../../analysis/luci/api.js";
import { PACKAGE_FILE } from "../../analysis/modules/project.js";
import { catching } from "../../base/catching.js";
import { memoize } from "../../base/memo.js";
import { repeats } from "../../base/repeats.js";
import { quoted } from "../../base/wording.js";
import { bind, positional } from "../builtins/define.js";
import { ifDecidable, ProgramError, undecidable, wrongType } from "../errors.js";
import { callValue } from "../interpreter/calls.js";
import { placeOf } from "../interpreter/thread.js";
import type { Modules } from "../modules.js";
import { areEqual, truthOf } from "../values/compare.js";
import { elementsOf } from "../values/containers.js";
import { int, NONE_VALUE, struct, tuple, UNKNOWN, UNKNOWN_DATA } from "../values/make.js";
import { describeValue, strOf } from "../values/print.js";
import type { Value } from "../values/value.js";
import { type ApiModel, Predeclared } from "./api.js";
import { isNone } from "./consistency/graph.js";
import { type Declaration, Declarations } from "./declarations.js";
import { CONVERTERS, type Implementation, opaque } from "./helpers.js";
import type { Inspector, Invocation } from "./invocation.js";
import { prepareRuleCall, storedDefault } from "./rule-calls.js";
import { LUCI_RULES } from "./rules.js";
import { Variables } from "./variables.js";

/** The functions of `lucicfg`, `luci`, `io` and `exec`, and the state that they keep while an entry script runs. */
export class ScriptModel implements ApiModel {
  readonly api = luciFacts().module;
  readonly predeclared = new Predeclared(this);
  readonly variables = new Variables();
  readonly declarations = new Declarations((rule, args) =>
    this.predeclared.call(this.modules.thread, `luci.${rule}`, args),
  );
  /** Whether the project asks for a newer lucicfg, which may have members, arguments and types that we do not know. */
  wantsNewer: boolean;
  /** The files that `lucicfg.emit` has asked for before any generator, which could remove them again. */
  readonly emitted: Invocation[] = [];
  private hasGenerator = false;

  constructor(
    private readonly modules: Modules,
    readonly inspectors: readonly Inspector[],
  ) {
    const version = modules.main.definition?.manifest.lucicfgVersion;
    this.wantsNewer = version !== undefined && isNewerThanKnown(version);
  }

  acts(name: string): boolean {
    return /^(?:luci\.(?!restrict_attribute)|lucicfg\.(?:var|rule)$|exec$)/.test(name);
  }

  readonly implementationOf = memoize((name: string): Implementation | undefined => {
    const [, rule = "", parameter, method] = /^luci\.(\w+)(?:\.defaults\.(\w+)\.(get|set))?$/.exec(name) ?? [];
    if (parameter !== undefined) return (call) => this.useDefault(call, parameter, method === "set");
    return Object.hasOwn(LUCI_RULES, rule)
      ? (call) => this.declare(rule, call)
      : (this.functions[name] ?? CONVERTERS[name]);
  });

  private readonly functions: Readonly<Record<string, Implementation>> = {
    exec: (call) => this.modules.exec(call.get("module")),
    "io.read_file": (call) => this.modules.readFile(call.get("path")),
    "io.read_proto": (call) => this.modules.readFile(call.get("path")) && UNKNOWN_DATA,
    "lucicfg.check_version": (call) => this.checkVersion(call),
    "lucicfg.config": (call) => this.configure(call),
    "lucicfg.current_module": () => this.modules.describeCurrent(),
    "lucicfg.emit": (call) => {
      if (!this.hasGenerator && !call.thread.isOpen && call.thread.uncertainty === 0) this.emitted.push(call);
      return NONE_VALUE;
    },
    "lucicfg.generator": () => {
      this.hasGenerator = true;
      return NONE_VALUE;
    },
    "lucicfg.rule": (call) => ownRule(call),
    "lucicfg.var": (call) => this.ownVariable(call),
    "lucicfg.version": () =>
      this.wantsNewer
        ? UNKNOWN_DATA
        : tuple(
            luciFacts()
              .version.split(".")
              .map((part) => int(Number(part))),
          ),
  };

  private requireExecuted(subject: string): void {
    if (this.modules.isLoading)
      throw new ProgramError(
        `${subject} while a module is being loaded. Do it in a function that an executed module calls, or run this module with \`exec\`.`,
      );
  }

  private declare(rule: string, call: Invocation): Value {
    this.requireExecuted(`\`${call.name}\` cannot declare anything`);
    if (call.thread.uncertainty > 0) return undecidable();
    prepareRuleCall(rule, call, this.variables);
    if (rule === "console_view" && call.get("header").type === "string") {
      const error = catching(ProgramError, () => this.modules.readFile(call.get("header")));
      if (error instanceof ProgramError) call.refuse("header", error.message);
    }
    return this.declarations.declare(rule, call);
  }

  private useDefault(call: Invocation, parameter: string, isSet: boolean): Value {
    const key = call.name.slice(0, -".set".length);
    this.requireExecuted(`\`${key}\` cannot be ${isSet ? "set" : "read"}`);
    if (isSet) this.variables.set(call.thread, key, storedDefault(call, parameter));
    const value = isSet ? NONE_VALUE : this.variables.get(call.thread, key, NONE_VALUE);
    // lucicfg stores these in another form than they are given in.
    return /^(?:dimensions|backend)/.test(parameter) && value.type !== "NoneType" ? UNKNOWN_DATA : value;
  }

  private ownVariable(call: Invocation): Value {
    const { thread } = call;
    const [validator, written, isExposed] = [
      call.get("validator"),
      call.get("default"),
      truthOf(call.get("expose_as")),
    ];
    const validated = (value: Value): Value =>
      truthOf(validator) === false ? value : callValue(thread, validator, { positional: [value], keywords: [] });
    if (isExposed && !["NoneType", "string", "unknown"].includes(written.type))
      throw wrongType(written, "The default of a variable with `expose_as`", "a string or `None`");
    const fallback =
      written.type === "NoneType"
        ? written
        : written.type === "unknown"
          ? thread.perhaps(() => thread.escape([validated(written), written]))
          : validated(written);
    const method = (name: string, count: number, body: (args: readonly Value[]) => Value): Value =>
      bind(
        name,
        positional("acts", count, count, (args) => {
          this.requireExecuted(`A variable cannot be ${name === "set" ? "set" : "read"}`);
          return body(args);
        }),
        undefined,
      );
    const get = method("get", 0, () =>
      isExposed === false ? this.variables.get(thread, get, fallback) : thread.escape([fallback]),
    );
    const set = method("set", 1, ([value = UNKNOWN]) => {
      if (isExposed)
        throw new ProgramError("A variable with `expose_as` gets its value from the command line, and cannot be set.");
      this.variables.set(thread, get, validated(value));
      return NONE_VALUE;
    });
    return {
      ...opaque("lucicfg.var", call.args),
      member: (name) => (name === "get" ? get : name === "set" ? set : undefined),
    };
  }

  private checkVersion(call: Invocation): Value {
    const [wanted, declared] = [
      call.text("min"),
      this.modules.isInMainPackage ? this.modules.main.definition?.manifest.lucicfgVersion : undefined,
    ];
    if (wanted === undefined || !/^\d+(?:\.\d+){0,2}$/.test(wanted)) return NONE_VALUE;
    this.wantsNewer ||= isNewerThanKnown(wanted);
    const numbers = (version: string): string => [...version.split("."), 0, 0].slice(0, 3).map(Number).join(".");
    if (declared !== undefined && numbers(declared) !== numbers(wanted))
      call.refuse(
        "min",
        `${PACKAGE_FILE} asks for lucicfg ${declared}, and this for ${wanted}. Make them the same, or remove this call.`,
        undefined,
        "inconsistent-declarations",
      );
    return NONE_VALUE;
  }

  private configure(call: Invocation): Value {
    const [own, declared] = [
      call.get("lint_checks"),
      this.modules.isInMainPackage ? this.modules.main.definition?.lintChecks : undefined,
    ];
    if (
      own.type !== "NoneType" &&
      declared?.length &&
      ifDecidable(() => areEqual(tuple(elementsOf(own)), tuple(declared))) === false
    )
      call.refuse(
        "lint_checks",
        `This list differs from that of \`pkg.options.lint_checks\` in ${PACKAGE_FILE}. Remove it.`,
        own,
        "inconsistent-declarations",
      );
    return NONE_VALUE;
  }

  /** Reports the files that are generated twice. */
  checkEmitted(project: Declaration | undefined): void {
    const pathOf = (call: Invocation): string | undefined =>
      call.text("dest") && path.posix.normalize(call.text("dest") ?? "");
    for (const { item, key, first } of repeats(this.emitted, pathOf))
      item.report("duplicate-declaration", `${quoted(key)} is already emitted. Remove or rename one of them.`, {
        related: [{ site: placeOf(first.trace), message: "It is first emitted here." }],
      });
    const clash =
      project && isNone(project, "config_dir")
        ? this.emitted.find((call) => pathOf(call) === "project.cfg")
        : undefined;
    clash?.report(
      "duplicate-declaration",
      '"project.cfg" is already generated from `luci.project`. Choose another `dest`.',
    );
  }
}

/** `lucicfg.rule`: a function that gets a context before its arguments, and must return the result of a rule. */
function ownRule(call: Invocation): Value {
  const [implementation, variables] = [call.get("impl"), call.get("defaults")];
  const fields =
    variables.type === "dict"
      ? [...variables.entries.values()].map(({ key, value }) => [strOf(key), value] as const)
      : [];
  const members = struct([["defaults", variables.type === "unknown" ? variables : struct(fields)]]);
  const name = implementation.type === "function" ? implementation.code.name : "the rule";
  return {
    type: "builtin",
    name,
    effect: "acts",
    members,
    receiver: implementation,
    call(args, thread) {
      const result = callValue(thread, implementation, { ...args, positional: [members, ...args.positional] });
      if (result.type === "unknown" || (result.type === "opaque" && result.word.startsWith("keyset:"))) return result;
      throw new ProgramError(
        `\`${name}\` implements a rule, so it must return the result of one, not ${describeValue(result)}.`,
      );
    },
  };
}
