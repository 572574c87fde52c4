import { KINDS } from "../graph/kinds.js";
import { string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";
import { reference } from "./references.js";
import { builder, declareEntry } from "./views.js";

export const consoleViewEntry = defineRule({
  name: "luci.console_view_entry",
  about: "Puts a builder on a console view.",
  positional: 1,
  parameters: {
    builder,
    short_name: { type: string(), about: "A few letters for the head of its column." },
    category: { type: string(), about: "The groups of columns that it stands in, separated by `|`." },
    console_view: {
      type: reference(KINDS.CONSOLE_VIEW),
      falseIsNone: true,
      about: "The view. It can also list this in its `entries`.",
    },
  },
  declare: (call, graph) => declareEntry(call, "console_view", graph),
});
