// What a generator is called with.

import { quoted } from "../../base/wording.js";
import { Message } from "../../proto/message.js";
import { Methods } from "../../starlark/builtins/define.js";
import { DICT_METHODS } from "../../starlark/builtins/table-methods.js";
import { ProgramError } from "../../starlark/errors.js";
import { Dict } from "../../starlark/values/collections.js";
import { asString, wrongType } from "../../starlark/values/describe.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { struct, textOf } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import type { DeclaredNode } from "../graph/node.js";
import { joinPath } from "../internal/strutil.js";

/** `ctx.output`: a dict from paths to strings and messages.  */
export class Output implements HostValue {
  readonly type = "host";
  readonly typeName = "output";
  readonly description = "`ctx.output`";
  readonly collection = new Dict();

  onStore: ((key: string) => void) | undefined = undefined;

  memberNames(): string[] {
    return DICT_METHODS.names;
  }

  member(name: string): Value | undefined {
    return DICT_METHODS.of(this.collection, name);
  }

  itemToStore(key: Value, value: Value): [Value, Value] {
    requireOutput(key, value);
    if (key.type === "string") this.onStore?.(key.value);
    return [key, value];
  }
}

/** @throws ProgramError */
export function requireOutput(key: Value, value: Value): void {
  if (key.type !== "unknown") joinPath("", key, false);
  if (value.type !== "string" && value.type !== "unknown" && !(value instanceof Message))
    throw wrongType(value, "A file in `ctx.output`", "a string or a proto message");
}

export function generatorContext(output: Output, project: DeclaredNode | undefined): Value {
  const roots = new Map<string, string>();
  const ownName = project?.prop("name");
  const ownRoot = project?.prop("config_dir");
  if (ownName?.type === "string" && ownRoot?.type === "string") roots.set(`projects/${ownName.value}`, ownRoot.value);
  const functions = new Methods<undefined>({
    declare_config_set: {
      takes: "name, root",
      byName: true,
      about: "Says which directory of the output holds a config set.",
      run(_, written, directory) {
        const name = asString(written, "`name`");
        const root = joinPath("", directory, false).value;
        if ((roots.get(name) ?? root) !== root)
          throw new ProgramError(`The config set ${quoted(textOf(name))} already has another directory.`, {
            culprit: written,
          });
        roots.set(name, root);
      },
      mayRun: () => undefined,
    },
  });
  return struct([["output", output], ...functions.all(undefined)], '"gen_ctx"');
}
