// The functions of the namespace `proto` that work on messages.

import { cloneOf } from "../../proto/contents.js";
import { Message } from "../../proto/message.js";
import { MessageType } from "../../proto/modules.js";
import { jsonOf } from "../../proto/print-json.js";
import { structText, textFormatOf } from "../../proto/print-text.js";
import { readJsonFormat } from "../../proto/read-json.js";
import { readTextFormat, type ReadOptions } from "../../proto/read-text.js";
import type { MessageSchema } from "../../proto/schema.js";
import { notModelled } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { isTrue } from "../../starlark/values/compare.js";
import { wrongType } from "../../starlark/values/describe.js";
import { bool, str, strFrom } from "../../starlark/values/make.js";
import { freeze } from "../../starlark/values/reach.js";
import type { Str, Value } from "../../starlark/values/value.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type FunctionSchema, type Parameter } from "../schema/function.js";
import { anyMessage, anyString, anything, plainType, strictBool } from "../schema/types.js";
import type { Script } from "../script.js";
import { LOADER_FUNCTIONS } from "./proto-loaders.js";

export type Format = "text format" | "JSON";

/** The message is frozen. @throws ProgramError, Doubt */
export function parseMessage(
  schema: MessageSchema,
  text: Str,
  format: Format,
  options: ReadOptions,
  thread: Thread,
): Message {
  const message = (format === "JSON" ? readJsonFormat : readTextFormat)(schema, text, options, thread.budget);
  message.trace = thread.trace;
  freeze([message], thread.budget);
  return message;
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
      return parseMessage(
        type.schema,
        strFrom(call.get("body"), call.bytes("body")),
        format,
        { dropsUnknown, culprit: call.get("body") },
        thread,
      );
    },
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
    (message, call, thread) => str(jsonOf(message, isTrue(call.get("use_proto_names")), thread.budget)),
    {
      use_proto_names: { type: strictBool, about: "Whether fields keep their names, and are not put in camel case." },
    },
  ),
  onMessage("proto.to_textpb", "Gives a message in the text format.", (message, { budget }) =>
    str(textFormatOf(message, budget)),
  ),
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
    make(call) {
      const struct = call.get("struct");
      if (struct.type !== "struct") throw wrongType(struct, "`struct`", "a struct");
      return str(structText(struct, call.budget));
    },
  }),
  ...LOADER_FUNCTIONS,
];
