import { KINDS } from "../graph/kinds.js";
import { defineRule } from "./define-rule.js";
import { reference } from "./references.js";
import { builder, declareEntry } from "./views.js";

export const listViewEntry = defineRule({
  name: "luci.list_view_entry",
  about: "Puts a builder on a list view.",
  positional: 1,
  parameters: {
    builder,
    list_view: {
      type: reference(KINDS.LIST_VIEW),
      falseIsNone: true,
      about: "The view. It can also list this in its `entries`.",
    },
  },
  declare: (call, graph) => declareEntry(call, "list_view", graph),
});
