// Loads and executes the modules of one entry script, each once.

import path from "node:path";
import { catching } from "../base/catching.js";
import { utf8Bytes } from "../base/order.js";
import { quoted, shortened } from "../base/wording.js";
import { relativePath } from "../files/paths.js";
import type { EvaluatedCheck } from "../findings/categories.js";
import { AFTER_MISTAKE, Doubt, ProgramError, suggesting } from "../starlark/errors.js";
import type { Host, Thread } from "../starlark/interpreter/thread.js";
import type { Globals, Program } from "../starlark/program.js";
import type { ModuleText } from "../starlark/trace.js";
import { strFrom, strOfText, struct, textIn } from "../starlark/values/make.js";
import { sizeOf } from "../starlark/values/size.js";
import type { Str, Struct, Value } from "../starlark/values/value.js";
import type { Span } from "../syntax/tree.js";
import { locate, type ModuleFile } from "./locate.js";
import type { Sources } from "./sources.js";

/** Gives each symbol that a `load` asks for. */
export type Exports = ReturnType<Host["load"]>;

interface ModuleState {
  readonly file: string;
  readonly how: "load" | "exec";
  /** Undefined while it runs. */
  globals?: Globals | Doubt;
}

type RunningModule = ModuleFile & Pick<ModuleState, "how">;

/** Why Starlark refuses a file before it runs any of it, as for an undefined name in dead code. */
export type FaultsIn = (file: string) => readonly (Span & { category: EvaluatedCheck; message: string })[];

const STEPS_PER_MODULE = 100;

export class Modules {
  /** The files that were loaded or executed, or may have been. */
  readonly reached = new Set<string>();
  /** The files that were read as data. */
  readonly read = new Set<string>();
  /** False if some module may have been executed without our knowing which. */
  isFollowed = true;
  /** Set once the entry script has started, if it parses. */
  entryText: ModuleText | undefined = undefined;
  /** What `exec` has given for each file. */
  readonly results = new Map<string, Struct>();
  /** By package and file: under two packages, one file is two modules. */
  private readonly states = new Map<string, ModuleState>();
  private readonly loaded = new Set<string>();
  private readonly running: RunningModule[] = [];

  /** @param inVariableScope Runs a module so that the variables that it sets end with it. */
  constructor(
    private readonly sources: Sources,
    private readonly entry: ModuleFile,
    private readonly thread: Thread,
    private readonly inVariableScope: <Result>(action: () => Result) => Result,
    private readonly faultsIn: FaultsIn,
  ) {}

  /** The module that is running. There is none in a generator. */
  get current(): RunningModule | undefined {
    return this.running.at(-1);
  }

  isLoaded(file: string): boolean {
    return this.loaded.has(file);
  }

  get isInMainPackage(): boolean {
    return this.current?.root === this.entry.root;
  }

  /** The globals of each module that has run to its end. */
  get globals(): (readonly [string, Globals])[] {
    return [...this.states.values()].flatMap(({ file, globals }) =>
      globals && !(globals instanceof Doubt) ? [[file, globals] as const] : [],
    );
  }

  /** @param subject What cannot be done otherwise, as the start of a sentence. @throws ProgramError */
  requireExecuting(subject: string): void {
    if (this.requireModule(subject).how === "load")
      throw new ProgramError(
        `${subject} while a module is being loaded. Do it in a function that an executed module calls, or run this module with \`exec\`.`,
      );
  }

  /** @param subject What a generator cannot do, as the start of a sentence. @throws ProgramError */
  requireModule(subject: string): RunningModule {
    const current = this.running.at(-1);
    if (!current) throw new ProgramError(`${subject} in a generator. Do it before, while a module runs.`);
    return current;
  }

  load(reference: string): Exports {
    const { thread } = this;
    let globals: Globals | Doubt;
    try {
      const module = this.locate(strOfText(reference), "missing-module");
      const state = this.states.get(keyOf(module));
      if (state?.how === "exec")
        throw new ProgramError(
          `${quoted(reference)} has been run with \`exec\`, so it cannot be loaded as well. Move what is shared into a file of its own.`,
        );
      if (state && !state.globals) throw this.cycleTo(state);
      globals = state?.globals ?? this.run(module, "load");
    } catch (error) {
      globals = thread.recover(error, thread.here, []).doubt;
    }
    if (globals instanceof Doubt) {
      thread.noteGap(globals);
      return () => globals.code;
    }
    return (symbol, site) => {
      const value = globals.get(symbol);
      if (value) return value;
      // A private name is among the faults of the file that loads it.
      if (symbol.startsWith("_")) return AFTER_MISTAKE.code;
      const hint = suggesting(symbol, () => [...globals.keys()].filter((name) => !name.startsWith("_")));
      const error = new ProgramError(`${quoted(reference)} does not define \`${symbol}\`.`, {
        category: "missing-export",
        hint,
      });
      return thread.recover(error, { site, caller: thread.trace?.caller }, []);
    };
  }

  exec(reference: Value): Value {
    const { thread } = this;
    this.requireExecuting("`exec` cannot be called");
    return this.inVariableScope(() => {
      try {
        const module = this.moduleToExecute(reference);
        const globals = this.execute(module);
        if (globals instanceof Doubt) throw globals;
        const result = struct([...globals].map(([name, value]) => [utf8Bytes(name), value]));
        this.results.set(module.file, result);
        return result;
      } catch (error) {
        // The module may have done anything, but only inside this scope: its caller's variables stay known.
        return thread.runUnknownCode([], thread.recover(error, thread.here, [reference]).doubt);
      }
    });
  }

  executeEntry(): Globals | Doubt {
    return this.inVariableScope(() => this.execute(this.entry));
  }

  /** @throws ProgramError or Doubt */
  private moduleToExecute(reference: Value): ModuleFile {
    const module = catching(Error, () => {
      const found = this.locate(reference, "missing-module");
      this.thread.requireCertain();
      return found;
    });
    // A path that is certainly wrong leads to no file. An unknown one may lead to any.
    if (module instanceof Doubt) this.isFollowed = false;
    if (module instanceof Error) throw module;
    const state = this.states.get(keyOf(module));
    const subject = quoted(textIn(reference) ?? "");

    if (state?.how === "load")
      throw new ProgramError(`${subject} has been loaded, so it cannot be run with \`exec\` as well.`);
    if (state) throw new ProgramError(`${subject} is already executed, and a module can run only once.`);
    return module;
  }

  private execute(module: ModuleFile): Globals | Doubt {
    const globals = this.run(module, "exec");
    if (globals instanceof Doubt) this.isFollowed = false;
    return globals;
  }

  readFile(reference: Value): Str {
    this.requireModule("A file cannot be read");
    const { file } = this.locate(reference, "evaluation-error");
    this.read.add(file);
    const content = this.sources.content(file);
    if (content === undefined)
      throw new Doubt(`lucifmt cannot read ${quoted(path.basename(file))}.`, this.sources.whyTooLarge(file));
    this.thread.budget.spendOnText(content.length);
    return strFrom(reference, Buffer.from(content).toString("latin1"));
  }

  private run(module: ModuleFile, how: ModuleState["how"]): Globals | Doubt {
    const state: ModuleState = { file: module.file, how };
    this.reached.add(module.file);
    if (how === "load") this.loaded.add(module.file);
    this.states.set(keyOf(module), state);
    this.thread.budget.spend(STEPS_PER_MODULE);
    const program = this.sources.program(module.file);
    if (module === this.entry) this.entryText = program?.text;
    if (program) this.reportFaults(program);
    this.running.push({ ...module, how });
    state.globals = program?.run(this.thread) ?? this.doubtOnUnparsed(module);
    this.running.pop();
    return state.globals;
  }

  private doubtOnUnparsed({ file, root }: ModuleFile): Doubt {
    const name = quoted(relativePath(root, file));
    return new Doubt(`${name} cannot be read, or does not parse.`, "Check that file to see why.");
  }

  private cycleTo({ file }: ModuleState): ProgramError {
    const cycle = this.running.slice(this.running.findLastIndex((each) => each.file === file));
    const names = [...cycle.slice(-1), ...cycle].map((each) => relativePath(each.root, each.file));
    const message = `These loads form a cycle: ${shortened(names.join(" -> "), 400)}. Move what is shared into a file of its own.`;
    return new ProgramError(message, { category: "cyclic-load" });
  }

  /** Reports why Starlark would refuse a file before running any of it. */
  reportFaults({ text: module }: Program): void {
    for (const { category, message, start, end } of this.faultsIn(module.file)) {
      const trace = { site: { module, start, end, isTopLevel: true }, caller: this.thread.trace };
      this.thread.report(message, trace, { category, shows: "at the end" });
    }
  }

  /** A path is taken from the module that is running, even in a function from another one. */
  private locate(reference: Value, whenMissing: EvaluatedCheck): ModuleFile {
    this.thread.budget.spend(20 + sizeOf(reference));
    return locate(this.sources, this.current ?? this.entry, this.entry.root, reference, whenMissing);
  }
}

function keyOf({ root, file, hasExtraSlash = false }: ModuleFile): string {
  return `${root}\0${file}\0${hasExtraSlash}`;
}
