import { catching } from "../../base/catching.js";
import { decodeJson, indentJson } from "../../starlark/builtins/json-decode.js";
import { encodeJson } from "../../starlark/builtins/json-encode.js";
import { ProgramError } from "../../starlark/errors.js";
import { str } from "../../starlark/values/make.js";
import { defineFunction, type FunctionSchema } from "../schema/function.js";
import { anyString, anything } from "../schema/types.js";

export const JSON_FUNCTIONS: readonly FunctionSchema<unknown>[] = [
  defineFunction({
    name: "json.decode",
    about: "Makes a value from JSON text.",
    positional: 2,
    positionalOnly: 1,
    parameters: {
      x: { type: anyString(), required: true, about: "The JSON text." },
      default: { type: anything, about: "What to give if the text is not valid JSON. Without it, that is an error." },
    },
    isNative: true,
    make(call) {
      const text = call.get("x");
      if (text.type !== "string") return call.unknownResult();
      const fallback = call.passed("default");
      if (!fallback) return decodeJson(text, call.budget);
      const value = catching(ProgramError, () => decodeJson(text, call.budget));
      return value instanceof ProgramError ? fallback : value;
    },
  }),
  defineFunction({
    name: "json.encode",
    about: "Gives a value as JSON text, with its keys sorted.",
    positional: 1,
    positionalOnly: 1,
    parameters: { x: { type: anything, required: true, about: "The value." } },
    isNative: true,
    effect: "reads",
    make: (call) => str(encodeJson(call.get("x"), "starlark", call.budget)),
  }),
  defineFunction({
    name: "json.indent",
    about: "Lays out JSON text on several lines.",
    positional: 1,
    positionalOnly: 1,
    parameters: {
      str: { type: anyString(), required: true, about: "The JSON text." },
      prefix: { type: anyString(), default: str(""), about: "What each line after the first starts with." },
      indent: { type: anyString(), default: str("\t"), about: "One level of indentation. By default that is a tab." },
    },
    isNative: true,
    make(call) {
      const text = call.get("str");
      if (text.type !== "string") return call.unknownResult();
      return str(indentJson(text, call.bytes("prefix"), call.bytes("indent"), call.budget));
    },
  }),
  defineFunction({
    name: "to_json",
    about: "Gives plain data as JSON text, with its keys sorted.",
    positional: 1,
    positionalOnly: 1,
    parameters: { value: { type: anything, required: true, about: "The value." } },
    deprecated: "`json.encode`",
    isNative: true,
    effect: "reads",
    make: (call) => str(encodeJson(call.get("value"), "go", call.budget)),
  }),
];
