import type { Message } from "../../proto/message.js";
import { MessageType } from "../../proto/modules.js";
import type { MessageSchema } from "../../proto/schema.js";
import { textIn } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { defineFunction, type FunctionSchema, type Parameter } from "../schema/function.js";
import { oneOf } from "../schema/limits.js";
import { anyString } from "../schema/types.js";
import type { Script } from "../script.js";
import { messageTypeParameter, parseMessage, type Format } from "./proto.js";

const FORMATS: ReadonlyMap<string, Format> = new Map([
  ["jsonpb", "JSON"],
  ["textpb", "text format"],
]);

/** @param format By default it goes by the extension of the file. @throws ProgramError, Doubt */
export function readMessage(
  schema: MessageSchema,
  file: Value,
  format: Format | undefined,
  { modules, thread }: Script,
): Message {
  const text = modules.readFile(file);
  const chosen = format ?? (/\.json(?:pb)?$/i.test(textIn(file) ?? "") ? "JSON" : "text format");
  return parseMessage(schema, text, chosen, { dropsUnknown: chosen === "JSON", culprit: file }, thread);
}

const path: Parameter = {
  type: anyString(),
  required: true,
  about: "The path of the file: from the running module, or after `//` from the root.",
};

export const IO_FUNCTIONS: readonly FunctionSchema<Script>[] = [
  defineFunction<"path", Script>({
    name: "io.read_file",
    about: "Gives the content of a file as a string.",
    positional: 1,
    parameters: { path },
    run: (call, _, { modules }) => modules.readFile(call.get("path")),
  }),
  defineFunction<"ctor" | "path" | "encoding", Script>({
    name: "io.read_proto",
    about: "Reads a protobuf message from a file.",
    positional: 3,
    parameters: {
      ctor: messageTypeParameter,
      path,
      encoding: {
        type: anyString(oneOf("evaluation-error", "lucicfg", "auto", ...FORMATS.keys())),
        about: "`jsonpb` or `textpb`. By default it goes by the extension of the file.",
      },
    },
    run(call, _, script) {
      const type = call.get("ctor");
      const encoding = call.get("encoding");
      if (type instanceof MessageType && encoding.type !== "unknown")
        return readMessage(type.schema, call.get("path"), FORMATS.get(textIn(encoding) ?? ""), script);
      script.modules.readFile(call.get("path"));
      return call.unknownResult();
    },
  }),
];
