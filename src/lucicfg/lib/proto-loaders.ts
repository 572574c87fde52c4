// Descriptor sets, the loaders that they are registered with, and the modules under `@proto//`.
import { catching } from "../../base/catching.js";
import { quoted } from "../../base/wording.js";
import { readDescriptorSet } from "../../proto/descriptor-set.js";
import { FileSet } from "../../proto/descriptors.js";
import { moduleOf } from "../../proto/modules.js";
import { ProtoTypes } from "../../proto/schema.js";
import type { Budget } from "../../starlark/budget.js";
import { Methods } from "../../starlark/builtins/define.js";
import { AFTER_MISTAKE, Doubt, notModelled, ProgramError, suggesting } from "../../starlark/errors.js";
import { asString, wrongType } from "../../starlark/values/describe.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { elementsOf } from "../../starlark/values/iterate.js";
import { str, textOf } from "../../starlark/values/make.js";
import type { HashKey, Value } from "../../starlark/values/value.js";
import type { Exports } from "../modules.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type FunctionSchema } from "../schema/function.js";
import { anyString, iterableOf, plainType } from "../schema/types.js";
import type { Script } from "../script.js";

/** What `proto.new_loader` gives. The default one is behind `@proto//`. */
export class Loader implements HostValue {
  readonly type = "host";
  readonly typeName = "proto.Loader";
  readonly description = "a loader of `.proto` files";
  /** Why it may have more files than are known. */
  doubt: Doubt | undefined = undefined;
  private known: ProtoTypes | undefined = undefined;

  /** @param base Gives what it has from the start. */
  constructor(private readonly base?: () => ProtoTypes) {}

  get types(): ProtoTypes {
    return (this.known ??= new ProtoTypes(this.base?.()));
  }

  /** @throws ProgramError */
  add(value: Value, budget: Budget): void {
    if (value.type !== "unknown" && !(value instanceof DescriptorSet))
      throw wrongType(value, "What is registered", "a descriptor set");
    const files = value instanceof DescriptorSet ? value.files : value.doubt;
    budget.spend(files instanceof Doubt ? 1 : 100 * files.closure.length);
    const failure = files instanceof Doubt ? files : catching(Error, () => this.types.add(files));
    if (!failure) return;
    this.doubt ??= failure instanceof Doubt ? failure : AFTER_MISTAKE;
    throw failure;
  }

  hashKey(): HashKey {
    return this;
  }

  memberNames(): string[] {
    return LOADER_METHODS.names;
  }

  member(name: string): Value | undefined {
    return LOADER_METHODS.of(this, name);
  }

  escape(): void {
    this.doubt ??= notModelled("what happens to this loader");
  }
}

const LOADER_METHODS = new Methods<Loader>({
  add_descriptor_set: {
    takes: "set",
    about: "Lets it load the modules of a descriptor set.",
    run: ({ self, budget }, set) => self.add(set, budget),
    mayRun: ({ self }, doubt) => void (self.doubt ??= doubt),
  },
  module: {
    takes: "path",
    about: "Gives the messages and enums of a `.proto` file.",
    run({ self }, written) {
      const path = textOf(asString(written, "`path`"));
      const module = moduleOf(self.types, path);
      if (!module) throw self.doubt ?? new ProgramError(notRegistered(path), { culprit: written });
      return module.value;
    },
  },
});

/** What `proto.new_descriptor_set` gives. */
export class DescriptorSet implements HostValue {
  readonly type = "host";
  readonly typeName = "proto.DescriptorSet";
  readonly description = "a descriptor set";

  constructor(
    readonly files: FileSet | Doubt,
    readonly defaultLoader: Loader,
  ) {}

  hashKey(): HashKey {
    return this;
  }

  memberNames(): string[] {
    return SET_METHODS.names;
  }

  member(name: string): Value | undefined {
    return SET_METHODS.of(this, name);
  }

  /** Unknown code may register it. */
  escape(): void {
    this.defaultLoader.doubt ??= notModelled("what happens to this descriptor set");
  }
}

function loaderIn(value: Value, { defaultLoader }: DescriptorSet): Loader {
  if (value instanceof Loader) return value;
  if (value.type === "NoneType") return defaultLoader;
  if (value.type === "unknown") defaultLoader.doubt ??= value.doubt;
  throw wrongType(value, "`loader`", "a loader");
}

const SET_METHODS = new Methods<DescriptorSet>({
  register: {
    takes: "loader?",
    byName: true,
    about: "Lets its modules be loaded from `@proto//`, or from another loader.",
    run: ({ self, budget }, loader) => loaderIn(loader, self).add(self, budget),
    mayRun: ({ self }, doubt, loader) => void (loaderIn(loader, self).doubt ??= doubt),
  },
});

function notRegistered(path: string): string {
  return `No descriptor set that is registered has ${quoted(path)}.`;
}

export function loadProto(file: string, { protos, thread }: Script): Exports {
  const module = moduleOf(protos.types, file);
  if (module) {
    const hint = (): string => ` Load its package, \`${module.name}\`.`;
    return (symbol, site) => {
      if (symbol === module.name) return module.value;
      const error = new ProgramError(`${quoted(file)} does not define \`${symbol}\`.`, {
        category: "missing-export",
        hint,
      });
      return thread.recover(error, { site, caller: thread.trace?.caller }, []).doubt.data;
    };
  }
  const hint = suggesting(file, () => protos.types.paths, " Load the file that registers it first.");
  const error = new ProgramError(notRegistered(file), { category: "missing-module", hint, mayBeNew: true });
  const unknown = thread.recover(protos.doubt ?? thread.unknownCode ?? error, thread.here, []).doubt.data;
  return () => unknown;
}

const descriptorSet = plainType("descriptor set", "a descriptor set", (value) => value instanceof DescriptorSet);

function filesOf(call: CheckedCall<"blob" | "deps">): FileSet {
  const blob = call.bytes("blob");
  const dependencies = (call.isNone("deps") ? [] : elementsOf(call.get("deps"), call.budget)).map((each) => {
    if (!(each instanceof DescriptorSet)) throw wrongType(each, "Each item of `deps`", "a descriptor set");
    if (each.files instanceof Doubt) throw each.files;
    return each.files;
  });
  call.budget.spend(1000 + 4 * blob.length + 100 * dependencies.flatMap(({ closure }) => closure).length);
  const files = catching(Error, () => readDescriptorSet(Buffer.from(blob, "latin1")));
  if (!(files instanceof Error)) return new FileSet(files, dependencies);
  throw new ProgramError("`blob` is no descriptor set. Make it with `protoc --descriptor_set_out`.", {
    culprit: call.get("blob"),
  });
}

export const LOADER_FUNCTIONS: readonly FunctionSchema<Script>[] = [
  defineFunction<"name" | "blob" | "deps", Script>({
    name: "proto.new_descriptor_set",
    about: "Makes a set of `.proto` files from the output of `protoc`.",
    positional: 3,
    parameters: {
      name: { type: anyString(), about: "What errors call it." },
      blob: { type: anyString(), default: str(""), about: "A serialized `FileDescriptorSet`." },
      deps: { type: iterableOf(descriptorSet), about: "The sets whose files these import." },
    },
    isNative: true,
    run(call, thread, { protos }) {
      try {
        return new DescriptorSet(filesOf(call), protos);
      } catch (error) {
        return new DescriptorSet(thread.recover(error, thread.here, []).doubt, protos);
      }
    },
  }),
  defineFunction<never, Script>({
    name: "proto.default_loader",
    about: "Gives the loader behind `@proto//`.",
    parameters: {},
    isNative: true,
    run: (_call, _thread, { protos }) => protos,
  }),
  defineFunction<never, Script>({
    name: "proto.new_loader",
    about: "Makes a loader of the modules in some descriptor sets.",
    varargs: true,
    parameters: {},
    isNative: true,
    run({ rest, budget }) {
      const loader = new Loader();
      for (const set of rest) loader.add(set, budget);
      return loader;
    },
  }),
];
