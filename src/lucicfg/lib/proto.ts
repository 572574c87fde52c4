// The namespace `proto`, and the modules under `@proto//`.

import { catching } from "../../base/catching.js";
import { quoted } from "../../base/wording.js";
import type { EvaluatedCheck } from "../../findings/categories.js";
import { readDescriptorSet } from "../../proto/descriptor-set.js";
import { type Format, jsonOf, parseMessage } from "../../proto/formats.js";
import { cloneOf, Message } from "../../proto/message.js";
import { MessageType, moduleOf } from "../../proto/modules.js";
import { ProtoFiles } from "../../proto/schema.js";
import { Methods } from "../../starlark/builtins/define.js";
import { Doubt, type Hint, notModelled, ProgramError, suggesting } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import type { Trace } from "../../starlark/trace.js";
import { isTrue } from "../../starlark/values/compare.js";
import { wrongType } from "../../starlark/values/describe.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { elementsOf } from "../../starlark/values/iterate.js";
import { bool, str } from "../../starlark/values/make.js";
import type { HashKey, Value } from "../../starlark/values/value.js";
import type { Exports } from "../modules.js";
import { luciProtos } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type FunctionSchema, type Parameter } from "../schema/function.js";
import { anyMessage, anyString, anything, iterableOf, plainType, strictBool } from "../schema/types.js";
import type { ProtoRegistry, Script } from "../script.js";

/** What `proto.new_descriptor_set` gives. */
export class DescriptorSet implements HostValue {
  readonly type = "host";
  readonly typeName = "proto.DescriptorSet";
  readonly description = "a descriptor set";

  constructor(
    readonly files: ProtoFiles | Doubt,
    readonly registry: ProtoRegistry,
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
    this.registry.doubt ??= notModelled("what happens to this descriptor set");
  }
}

const SET_METHODS = new Methods<DescriptorSet>({
  register: {
    takes: "",
    about: "Lets its modules be loaded from `@proto//`.",
    run({ self: { files, registry } }) {
      if (files instanceof Doubt) registry.doubt ??= files;
      else if (!registry.sets.includes(files)) registry.sets.push(files);
    },
    mayRun: ({ self: { registry } }, doubt) => void (registry.doubt ??= doubt),
  },
});

export function loadProto(file: string, { protos, thread, mayBeNewer }: Script): Exports {
  const all = [luciProtos(), ...protos.sets];
  const module = all.map((files) => moduleOf(files, file)).find(Boolean);
  const refuse = (message: string, hint: Hint, trace: Trace, category: EvaluatedCheck): Value =>
    thread.recover(new ProgramError(message, { category, hint }), trace, []).doubt.data;
  if (module) {
    return (symbol, site) =>
      symbol === module.name
        ? module.value
        : refuse(
            `${quoted(file)} does not define \`${symbol}\`.`,
            () => ` Load its package, \`${module.name}\`.`,
            { site, caller: thread.trace?.caller },
            "missing-export",
          );
  }
  const mayExist = mayBeNewer || /^google\/(?:api|type)\//.test(file);
  const doubt = protos.doubt ?? thread.unknownCode ?? (mayExist ? notModelled(`\`${file}\``) : undefined);
  const modules = (): string[] => all.flatMap((each) => each.all()).flatMap(({ data }) => Object.keys(data.modules));
  const hint = suggesting(file, modules, " Load the file that registers it first.");
  const unknown =
    doubt?.data ??
    refuse(`No descriptor set that is registered has ${quoted(file)}.`, hint, thread.here, "missing-module");
  if (doubt) thread.noteGap(doubt);
  return () => unknown;
}

export const messageTypeParameter: Parameter = {
  type: plainType("message type", "the type of a message", (value) => value instanceof MessageType),
  required: true,
  about: "The type of the message.",
};

const msg: Parameter = { type: anyMessage, required: true, about: "The message." };

/** A function of one message. Without `work`, its result is not modelled. */
function onMessage(
  name: string,
  about: string,
  work?: (message: Message, call: CheckedCall, thread: Thread) => Value,
  more: Record<string, Parameter> = {},
): FunctionSchema<unknown> {
  return defineFunction<string>({
    name,
    about,
    positional: 1 + Object.keys(more).length,
    parameters: { msg, ...more },
    isNative: true,
    effect: "reads",
    run(call, thread) {
      const message = call.get("msg");
      return message instanceof Message
        ? (work?.(message, call, thread) ?? notModelled(`\`${name}\``).data)
        : call.unknownResult();
    },
  });
}

function parser(name: string, about: string, format: Format | undefined): FunctionSchema<unknown> {
  return defineFunction({
    name,
    about,
    positional: 3,
    parameters: {
      ctor: messageTypeParameter,
      body: { type: anyString(), required: true, about: "The message in that format." },
      discard_unknown: { type: strictBool, about: "Whether fields that the type lacks are dropped, and not refused." },
    },
    isNative: true,
    run(call, thread) {
      const type = call.get("ctor");
      if (!(type instanceof MessageType)) return call.unknownResult();
      if (!format) return notModelled(`\`${name}\``).data;
      const dropsUnknown = call.isNone("discard_unknown") ? format === "JSON" : isTrue(call.get("discard_unknown"));
      return parseMessage(type.schema, call.bytes("body"), format, { dropsUnknown, culprit: call.get("body") }, thread);
    },
  });
}

const descriptorSet = plainType("descriptor set", "a descriptor set", (value) => value instanceof DescriptorSet);

function filesOf(call: CheckedCall<"blob" | "deps">, thread: Thread): ProtoFiles {
  const blob = call.bytes("blob");
  const imports = (call.isNone("deps") ? [] : elementsOf(call.get("deps"), call.budget)).map((each) => {
    if (!(each instanceof DescriptorSet)) throw wrongType(each, "Each item of `deps`", "a descriptor set");
    if (each.files instanceof Doubt) throw each.files;
    return each.files;
  });
  thread.budget.spend(1000 + 4 * blob.length);
  const data = catching(Error, () => readDescriptorSet(Buffer.from(blob, "latin1")));
  if (data instanceof Error)
    throw new ProgramError("`blob` is no descriptor set. Make it with `protoc --descriptor_set_out`.", {
      culprit: call.get("blob"),
    });
  return new ProtoFiles(data, imports);
}

function loader(name: string, about: string, varargs?: true): FunctionSchema<Script> {
  return defineFunction<never, Script>({
    name,
    about,
    varargs,
    parameters: {},
    isNative: true,
    run: (_, thread, { protos }) => (protos.doubt ??= notModelled(`\`${name}\``, thread.here)).data,
  });
}

export const PROTO_FUNCTIONS: readonly FunctionSchema<Script>[] = [
  onMessage("proto.clone", "Makes a deep copy of a message, which is not frozen.", (message, _, thread) =>
    cloneOf(message, thread),
  ),
  onMessage(
    "proto.message_type",
    "Gives the type of a message, which can be called.",
    ({ schema }) => new MessageType(schema),
  ),
  onMessage(
    "proto.has",
    "Tells whether a field of a message is set.",
    (message, call) => bool(message.has(call.bytes("field"))),
    {
      field: { type: anyString(), required: true, about: "The name of the field." },
    },
  ),
  onMessage(
    "proto.to_jsonpb",
    "Gives a message as JSON text.",
    (message, call, thread) => str(jsonOf(message, isTrue(call.get("use_proto_names")), thread)),
    {
      use_proto_names: { type: strictBool, about: "Whether fields keep their names, and are not put in camel case." },
    },
  ),
  onMessage("proto.to_textpb", "Gives a message in the text format."),
  onMessage("proto.to_wirepb", "Gives a message in the binary format."),
  parser("proto.from_jsonpb", "Makes a frozen message from JSON text.", "JSON"),
  parser("proto.from_textpb", "Makes a frozen message from the text format.", "text format"),
  parser("proto.from_wirepb", "Makes a frozen message from the binary format.", undefined),
  defineFunction({
    name: "proto.struct_to_textpb",
    about: "Gives a struct in protobuf's text format.",
    positional: 1,
    parameters: { struct: { type: anything, required: true, about: "The struct." } },
    isNative: true,
    effect: "reads",
    make: () => notModelled("`proto.struct_to_textpb`").data,
  }),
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
        return new DescriptorSet(filesOf(call, thread), protos);
      } catch (error) {
        return new DescriptorSet(thread.recover(error, thread.here, []).doubt, protos);
      }
    },
  }),
  loader("proto.default_loader", "Gives the loader behind `@proto//`."),
  loader("proto.new_loader", "Makes a loader of the modules in some descriptor sets.", true),
];
