import { FALSE } from "../../starlark/values/make.js";
import { flag } from "../schema/types.js";
import { defineRule } from "./define-rule.js";
import { declareOptions } from "./options.js";

export const notify = defineRule({
  name: "luci.notify",
  about: "Sets the options of LUCI Notify for the whole project.",
  parameters: {
    tree_closing_enabled: {
      type: flag,
      default: FALSE,
      about: "Whether tree closers really close trees, and do not only log.",
    },
  },
  declare: declareOptions,
});
