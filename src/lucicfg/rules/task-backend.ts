import { catching } from "../../base/catching.js";
import { Message } from "../../proto/message.js";
import { jsonOf } from "../../proto/print-json.js";
import { encodeJson } from "../../starlark/builtins/json-encode.js";
import { AFTER_MISTAKE, orUnknown, ProgramError } from "../../starlark/errors.js";
import { str } from "../../starlark/values/make.js";
import { type Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import { onText } from "../schema/limits.js";
import { anyMessage, anything, dictOf, either, string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";

const isTarget = (text: string): boolean => text.split("://").length === 2 && !/http|rpc/.test(text);

export const taskBackend = defineRule({
  name: "luci.task_backend",
  about: "Declares a service on which builds run.",
  positional: 3,
  parameters: {
    name: { type: string(), required: true, storedAs: false, about: "What builders call it in `backend`." },
    target: {
      type: string(
        onText("evaluation-error", "lucicfg", "have the form `swarming://HOST`, without `http` or `rpc`", isTarget),
      ),
      required: true,
      about: "The address of the service, such as `swarming://chromium-swarm`.",
    },
    config: {
      type: either(dictOf(string(), anything), anyMessage),
      falseIsNone: true,
      about: "Settings for the service, sent as JSON.",
    },
  },
  declare(call, graph) {
    const written = call.get("config");
    const encoded = (): Value => {
      if (written instanceof Message) return str(jsonOf(written, false, call.budget));
      return written.type === "dict" ? str(encodeJson(written, "starlark", call.budget)) : written;
    };
    const json = catching(ProgramError, () => orUnknown(encoded));
    if (json instanceof ProgramError) call.report(json.message, { ...json.details, parameter: "config" });
    const config = json instanceof ProgramError ? AFTER_MISTAKE.data : json;
    return [graph.declare(graph.keys.named(KINDS.TASK_BACKEND, call.get("name")), { config })];
  },
});
