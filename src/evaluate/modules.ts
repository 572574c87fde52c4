import path from "node:path";
import { luciFacts } from "../analysis/luci/api.js";
import { PACKAGE_FILE, type Project } from "../analysis/modules/project.js";
import { utf8Bytes } from "../base/order.js";
import { didYouMean } from "../base/suggest.js";
import { quoted } from "../base/wording.js";
import { inside, relativePath } from "../files/paths.js";
import { spend, spendOnText } from "./budget.js";
import { asString, ifDecidable, ProgramError, undecidable } from "./errors.js";
import { runModule } from "./interpreter/statements.js";
import { type Host, Thread } from "./interpreter/thread.js";
import type { Inspector } from "./luci/invocation.js";
import { ScriptModel } from "./luci/lucicfg.js";
import { isResource, packageAt, type PackageDefinition } from "./package.js";
import { str, struct, textOf, UNKNOWN, UNKNOWN_DATA } from "./values/make.js";
import { describeValue } from "./values/print.js";
import type { UnknownValue, Value } from "./values/value.js";

/** A package, or without `PACKAGE.star` the directory of the entry script. */
export interface PackageView {
  readonly root: string;
  readonly definition: PackageDefinition | undefined;
}

interface ModuleFile {
  readonly file: string;
  readonly package: PackageView;
}

/** Files of `@stdlib` whose functions only compute. */
const HARMLESS_STDLIB =
  /^internal\/(?:descpb|digest|experiments|re|sequence|strutil|validate|luci\/(?:descpb|proto))\.star$/;

/** Finds, loads and executes the modules of one entry script, each once. */
export class Modules implements Host {
  readonly thread = new Thread(this);
  readonly model: ScriptModel;
  /** The files that were loaded or executed, or may have been. */
  readonly reached = new Set<string>();
  /** False if some module may have been executed without our knowing which. */
  isFollowed = true;
  private readonly states = new Map<
    string,
    { readonly isLoaded: boolean; globals?: ReadonlyMap<string, Value> | UnknownValue }
  >();
  private readonly running: (ModuleFile & { readonly isLoading: boolean })[] = [];

  constructor(
    private readonly project: Project,
    readonly main: PackageView,
    inspectors: readonly Inspector[],
  ) {
    this.model = new ScriptModel(this, inspectors);
  }

  get isLoading(): boolean {
    return !!this.running.at(-1)?.isLoading;
  }

  /** The globals of each module that has run to its end. */
  get globals(): (readonly [string, ReadonlyMap<string, Value>])[] {
    return [...this.states].flatMap(([file, { globals }]) =>
      globals && !("type" in globals) ? [[file, globals] as const] : [],
    );
  }

  get isInMainPackage(): boolean {
    return this.current.package.root === this.main.root;
  }

  predeclared(name: string): Value | undefined {
    return this.model.predeclared.get(name);
  }

  load(reference: string): ReadonlyMap<string, Value> | UnknownValue {
    if (reference.startsWith("@proto//")) return UNKNOWN_DATA;
    if (reference.startsWith("@stdlib//")) return this.fromStdlib(reference.slice("@stdlib//".length));
    try {
      const found = this.locate(str(utf8Bytes(reference)));
      const state = this.states.get(found.file);
      if (state && !state.isLoaded)
        throw new ProgramError(
          `${quoted(reference)} has been run with \`exec\`, so it cannot be loaded as well. Move what is shared into a file of its own.`,
        );
      // A cycle of loads has a check of its own.
      return state ? (state.globals ?? UNKNOWN) : this.run(found, true);
    } catch (error) {
      this.thread.recover(error, this.thread.here, []);
      return UNKNOWN;
    }
  }

  exec(reference: Value): Value {
    if (this.isLoading)
      throw new ProgramError(
        "`exec` cannot be called while a module is being loaded. Call it from an executed module.",
      );
    const found = ifDecidable(() => this.locate(reference));
    this.isFollowed &&= !!found && this.thread.uncertainty === 0;
    if (!found || this.thread.uncertainty > 0) return undecidable();
    const state = this.states.get(found.file);
    const subject = describeValue(reference).replace("the string ", "");
    if (state)
      throw new ProgramError(
        state.isLoaded
          ? `${subject} has been loaded, so it cannot be run with \`exec\` as well.`
          : `${subject} is already executed, and a module can run only once.`,
      );
    const globals = this.execute(found);
    return "type" in globals ? undecidable() : struct([...globals].map(([name, value]) => [utf8Bytes(name), value]));
  }

  execute(module: ModuleFile): ReadonlyMap<string, Value> | UnknownValue {
    const globals = this.model.variables.inScope(() => this.run(module, false));
    this.isFollowed &&= !("type" in globals);
    return globals;
  }

  readFile(reference: Value): Value {
    const content = this.project.content(this.locate(reference, "evaluation-error").file);
    if (content === undefined) return undecidable();
    spendOnText(content.length);
    return str(Buffer.from(content).toString("latin1"));
  }

  describeCurrent(): Value {
    const {
      file,
      package: { root, definition },
    } = this.current;
    const name = definition ? definition.manifest.name : "__main__";
    return struct([
      ["package", name === undefined ? UNKNOWN_DATA : str(name)],
      ["path", str(utf8Bytes(relativePath(root, file)))],
    ]);
  }

  private get current(): ModuleFile {
    return this.running.at(-1) ?? { file: inside(this.main.root, PACKAGE_FILE), package: this.main };
  }

  private run(module: ModuleFile, isLoading: boolean): ReadonlyMap<string, Value> | UnknownValue {
    const { file } = module;
    const parsed = this.project.parsed(file);
    this.reached.add(file);
    this.states.set(file, { isLoaded: isLoading });
    this.running.push({ ...module, isLoading });
    spend(100);
    const globals = parsed ? runModule(this.thread, { file, source: parsed.source }, parsed.module) : UNKNOWN;
    this.running.pop();
    this.states.set(file, { isLoaded: isLoading, globals });
    return globals;
  }

  private fromStdlib(file: string): ReadonlyMap<string, Value> | UnknownValue {
    if (HARMLESS_STDLIB.test(file)) return UNKNOWN_DATA;
    const isPredeclared = /^(?:builtins|internal\/(?:io|lucicfg|time))\.star$/.test(file);
    return new Map(
      isPredeclared
        ? luciFacts()
            .stdlib.get(file)
            ?.map((name) => [name, this.predeclared(name) ?? UNKNOWN])
        : [],
    );
  }

  /** A path is taken from the module that is running, even in a function from another one. */
  private locate(reference: Value, missing = "missing-module"): ModuleFile {
    const written = textOf(asString(reference, "A path"));
    const [, name, rooted] = /^(@.*?)?\/\/(.*)$/s.exec(written) ?? [];
    const { file, package: own } = this.current;
    const view =
      name === undefined || name === (own.definition ? own.definition.manifest.name : "@__main__")
        ? own
        : this.dependency(own, name);
    const relative = rooted ?? path.posix.join(relativePath(own.root, path.dirname(file)) || ".", written);
    const found =
      written.startsWith("@") && name === undefined ? undefined : this.project.resolveUnder(view.root, relative);
    spend(20);
    if (found?.kind === "invalid")
      throw new ProgramError(
        `${quoted(written)} ${found.cause}.`,
        reference,
        missing === "missing-module" ? "invalid-module-path" : missing,
      );
    if (found?.kind === "missing") {
      const meant = found.suggestion && { text: `${name ?? ""}//${found.suggestion.text}` };
      throw new ProgramError(`There is no file ${quoted(written)}.${didYouMean(meant)}`, reference, missing);
    }
    if (found?.kind !== "file") return undecidable();
    if (
      !found.path.endsWith(".star") &&
      view.definition &&
      isResource(view.definition, relativePath(view.root, found.path)) === false
    )
      throw new ProgramError(
        `${quoted(written)} is no \`.star\` file, so it can be read only if \`pkg.resources\` in ${PACKAGE_FILE} covers it.`,
        reference,
      );
    return { file: found.path, package: view };
  }

  /** A package that is not declared has a check of its own. */
  private dependency({ root }: PackageView, name: string): PackageView {
    const other = this.project.dependencyRoot(root, name);
    const definition = other === undefined ? undefined : packageAt(this.project, other);
    return other !== undefined && definition ? { root: other, definition } : undecidable();
  }
}
