import { orUnknown } from "../../starlark/errors.js";
import { FALSE, int, NONE } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { cqConstants } from "../lib/cq.js";
import { requirePartner } from "../schema/across-arguments.js";
import { amongNumbers, onText } from "../schema/limits.js";
import { isHostName } from "../schema/shared-types.js";
import { duration, flag, integer, number, string } from "../schema/types.js";
import { DRAINING_TIME, MAX_BURST, STATUS_HOST } from "../services/limits.js";
import { defineRule } from "./define-rule.js";
import { declareOptions } from "./options.js";

const PUBSUB = int(1);

export const cq = defineRule({
  name: "luci.cq",
  about: "Sets the options of the commit queue for the whole project.",
  parameters: {
    submit_max_burst: { type: integer(MAX_BURST), about: "How many changes may be submitted before a pause." },
    submit_burst_delay: { type: duration(), about: "How long that pause is." },
    draining_start_time: {
      type: string(DRAINING_TIME),
      about: "The time from which no run starts. Change Verifier no longer accepts it.",
    },
    status_host: {
      type: string(STATUS_HOST, onText("evaluation-error", "lucicfg", "be a host name", isHostName)),
      about: "The host that shows the state of runs, which decides who may see them.",
    },
    honor_gerrit_linked_accounts: {
      type: flag,
      default: FALSE,
      about: "Whether a user's linked accounts share their permissions.",
    },
    gerrit_listener_type: {
      type: number(amongNumbers("be one of `cq.GERRIT_LISTENER_TYPE_*`", 1, 2)),
      choices: cqConstants("GERRIT_LISTENER_TYPE"),
      about: "How the CQ hears of changes.",
    },
  },
  check(call) {
    requirePartner(call, "lucicfg", "submit_max_burst", "submit_burst_delay");
    requirePartner(call, "lucicfg", "submit_burst_delay", "submit_max_burst");
  },
  declare(call, graph) {
    if (call.isNone("gerrit_listener_type")) {
      const byDefault = (): Value => (graph.script.experiments.isEnabled("crbug.com/421431364") ? PUBSUB : NONE);
      call.replace("gerrit_listener_type", orUnknown(byDefault));
    }
    return declareOptions(call, graph);
  },
});
