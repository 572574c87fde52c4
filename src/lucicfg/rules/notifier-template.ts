import { KINDS } from "../graph/kinds.js";
import { matching } from "../schema/limits.js";
import { string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";

export const notifierTemplate = defineRule({
  name: "luci.notifier_template",
  about: "Declares the text of the mail that a notifier or tree closer sends.",
  parameters: {
    name: {
      type: string(matching("invalid-name", "lucicfg", "[a-z][a-z0-9_]*")),
      required: true,
      about: "What notifiers call it in `template`.",
    },
    body: {
      type: string(),
      required: true,
      about: "A Go template: the subject, a blank line, and the message in HTML.",
    },
  },
  declare(call, graph) {
    const key = graph.declare(graph.keys.named(KINDS.NOTIFIER_TEMPLATE, call.get("name")), {}, { isIdempotent: true });
    graph.putUnder(KINDS.PROJECT, key);
    return [key];
  },
});
