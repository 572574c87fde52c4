import { KINDS } from "../graph/kinds.js";
import { anything, flag, listOf, string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";

export const builderHealthNotifier = defineRule({
  name: "luci.builder_health_notifier",
  about: "Mails an owner about the health of their builders.",
  positional: 6,
  parameters: {
    owner_email: {
      type: string(),
      required: true,
      about: "The `contact_team_email` of the builders, which gets the mail.",
    },
    ignore_buckets: { type: listOf(anything), about: "The buckets whose builders are left out." },
    disable: { type: flag, about: "Whether no mail is sent for now." },
    additional_emails: { type: listOf(string()), about: "Further addresses that get the mail." },
    notify_all_healthy: { type: flag, about: "Whether the mail is sent even if all builders are healthy." },
    gardened_builders_only: { type: flag, about: "Whether only builders with a gardener rotation count." },
  },
  declare(call, graph) {
    const key = graph.keys.named(KINDS.BUILDER_HEALTH_NOTIFIER, call.get("owner_email"));
    graph.declare(key, {}, { isIdempotent: true });
    graph.putUnder(KINDS.PROJECT, key);
    return [key];
  },
});
