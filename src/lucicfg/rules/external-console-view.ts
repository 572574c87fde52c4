import { strFrom } from "../../starlark/values/make.js";
import { matching } from "../schema/limits.js";
import { string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";
import { declareView, name, title } from "./views.js";

export const externalConsoleView = defineRule({
  name: "luci.external_console_view",
  about: "Shows a console view of another project in this one.",
  parameters: {
    name,
    title,
    source: {
      type: string(matching("invalid-value", "lucicfg", "[^:]+:[^:]+", "have the form `project:console`")),
      required: true,
      storedAs: false,
      about: "The other view, as `project:console`.",
    },
  },
  declare(call, graph) {
    const source = call.get("source");
    const [project = source, id = source] =
      source.type === "string" ? source.value.split(":").map((part) => strFrom(source, part)) : [];
    return declareView(call, { external_project: project, external_id: id }, graph);
  },
});
