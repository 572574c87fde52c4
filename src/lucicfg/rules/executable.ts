// `luci.executable` and `luci.recipe`, which declare the same kind of node.
import { list, str, TRUE } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { MAIN_BRANCH } from "../lib/cq.js";
import { isSet } from "../parts.js";
import type { Plain } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { strings } from "../schema/shared-types.js";
import { flag, string } from "../schema/types.js";
import type { Declarer } from "./declarer.js";
import { defineRule } from "./define-rule.js";

const name = {
  type: string(),
  required: true,
  storedAs: false,
  about: "What builders call it in `executable`.",
} as const;
const cipd_package = { type: string(), inherits: true, about: "The CIPD package that holds it." } as const;
const cipd_version = {
  type: string(),
  inherits: true,
  default: str(MAIN_BRANCH),
  about: "The version of that package.",
} as const;
const wrapper = { type: strings, about: "A command that is put before its own." };

function declareExecutable(
  call: CheckedCall<"name" | "cipd_package">,
  props: Record<string, Plain>,
  graph: Declarer,
): Key[] {
  const rule = call.schema.name;
  if (call.isNone("cipd_package")) {
    const message = `\`${rule}\` needs a \`cipd_package\`, as an argument or through \`${rule}.defaults\`.`;
    call.report(message, { category: "api-missing-argument" });
    call.drop("cipd_package");
  }
  return [graph.declare(graph.keys.named(KINDS.EXECUTABLE, call.get("name")), props, { isIdempotent: true })];
}

export const executable = defineRule({
  name: "luci.executable",
  about: "Declares a program in a CIPD package that builders can run.",
  positional: 5,
  parameters: {
    name,
    cipd_package,
    cipd_version,
    cmd: { type: strings, about: "The command. By default that is `luciexe`." },
    wrapper,
  },
  declare: (call, graph) => declareExecutable(call, { recipe: undefined, recipes_py3: undefined }, graph),
});

export const recipe = defineRule({
  name: "luci.recipe",
  about: "Declares a recipe that builders can run.",
  parameters: {
    name,
    cipd_package,
    cipd_version,
    recipe: {
      type: string(),
      falseIsNone: true,
      about: "The name of the recipe in the package. By default that is `name`.",
    },
    use_bbagent: {
      type: flag,
      inherits: true,
      storedAs: false,
      about: "Whether bbagent runs it, and not the older Kitchen.",
    },
    use_python3: {
      type: flag,
      inherits: true,
      storedAs: false,
      about: "Whether it runs on Python 3, which implies `use_bbagent`.",
    },
    wrapper,
  },
  declare(call, graph) {
    const python3 = call.get("use_python3");
    const bbagent = isSet(python3) === false ? call.get("use_bbagent") : isSet(python3) ? TRUE : python3;
    const cmd: Value = bbagent.type === "bool" ? list([str(bbagent.value ? "luciexe" : "recipes")]) : bbagent;
    const props = {
      recipe: call.get(call.isNone("recipe") ? "name" : "recipe"),
      recipes_py3: python3,
      cmd: cmd.type === "NoneType" ? list([]) : cmd,
    };
    return declareExecutable(call, props, graph);
  },
});
