import { int, list } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { itemsOf } from "../parts.js";
import { stdlibProto } from "../protos.js";
import { refuseTogether, requirePartner } from "../schema/across-arguments.js";
import type { Parameter } from "../schema/function.js";
import { onText } from "../schema/limits.js";
import { anyString, converted, flag, listOf, string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";
import {
  declareNotifiable,
  failed_step_regexp,
  failed_step_regexp_exclude,
  name,
  notified_by,
  template,
} from "./notifiable.js";

const STATUSES: ReadonlyMap<string, Value> = new Map(
  Object.entries({ SUCCESS: int(12), FAILURE: int(20), INFRA_FAILURE: int(36), CANCELED: int(68) }),
);

const CHOICES = Array.from(STATUSES, ([text, value]) => ({ name: `"${text}"`, value }));

/** lucicfg takes any member of Buildbucket's `common.proto` for a status. */
function statusCalled(text: string): Value | undefined {
  return STATUSES.get(text) ?? stdlibProto("common_pb")?.member(text);
}

const status = anyString(
  onText(
    "evaluation-error",
    "lucicfg",
    "be a status of a build, such as `FAILURE`, `INFRA_FAILURE` or `SUCCESS`",
    (text) => !!statusCalled(text),
  ),
);
const statuses = converted(listOf(status), (value) => {
  const items = itemsOf(value).map((each) => (each.type === "string" && statusCalled(each.value)) || each);
  return items.find(({ type }) => type === "unknown") ?? list(items);
});
const isRepository = (text: string): boolean => /https:\/\/./.test(text) && !text.endsWith(".git");

function oldCondition(about: string): Parameter {
  return { type: flag, deprecated: "`on_occurrence` or `on_new_status`", about };
}

export const notifier = defineRule({
  name: "luci.notifier",
  about: "Sends mail when builds end in certain ways.",
  parameters: {
    name,
    on_occurrence: {
      type: statuses,
      choices: CHOICES,
      about: "The statuses that always cause a mail, such as `FAILURE`.",
    },
    on_new_status: {
      type: statuses,
      choices: CHOICES,
      about: "The statuses that cause a mail if the previous build had another.",
    },
    failed_step_regexp,
    failed_step_regexp_exclude,
    on_failure: oldCondition("Whether each failed build causes a mail."),
    on_new_failure: oldCondition("Whether a failed build after one that passed causes a mail."),
    on_status_change: oldCondition("Whether each change of status causes a mail."),
    on_success: oldCondition("Whether each build that passes causes a mail."),
    notify_emails: { type: listOf(string()), about: "The addresses that get the mail." },
    notify_rotation_urls: { type: listOf(string()), about: "URLs that tell who is on duty, and gets the mail." },
    notify_blamelist: { type: flag, about: "Whether the authors of the build's commits get the mail." },
    blamelist_repos_whitelist: {
      type: listOf(
        string(onText("evaluation-error", "lucicfg", "start with `https://`, and not end in `.git`", isRepository)),
      ),
      about: "The repositories whose commits count for that.",
    },
    template,
    notified_by,
  },
  check(call) {
    const changes = ["on_new_status", "on_new_failure", "on_status_change"] as const;
    refuseTogether(call, "lucicfg", "failed_step_regexp", ...changes);
    refuseTogether(call, "lucicfg", "failed_step_regexp_exclude", ...changes);
    requirePartner(call, "lucicfg", "blamelist_repos_whitelist", "notify_blamelist");
    if (
      ([...changes, "on_occurrence", "on_failure", "on_success"] as const).every((each) => call.isSet(each) === false)
    )
      call.report("lucicfg refuses a notifier without a condition. Set `on_occurrence` or `on_new_status`.", {
        category: "incomplete-arguments",
      });
  },
  declare: (call, graph) => declareNotifiable(call, {}, graph),
});
