import { string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";
import {
  declareNotifiable,
  failed_step_regexp,
  failed_step_regexp_exclude,
  name,
  notified_by,
  template,
} from "./notifiable.js";

export const treeCloser = defineRule({
  name: "luci.tree_closer",
  about: "Closes a tree when builders fail.",
  parameters: {
    name,
    tree_name: { type: string(), about: "The tree that it closes." },
    tree_status_host: {
      type: string(),
      deprecated: "`tree_name`",
      about: "The host that keeps the state of the tree.",
    },
    failed_step_regexp,
    failed_step_regexp_exclude,
    template,
    notified_by,
  },
  declare: (call, graph) => declareNotifiable(call, {}, graph),
});
