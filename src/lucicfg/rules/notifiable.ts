// What a notifier and a tree closer have in common.
import { str } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { isString, itemsOf } from "../parts.js";
import type { Plain } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import type { Parameter } from "../schema/function.js";
import { regexpFor } from "../schema/limits.js";
import { anyString, converted, either, listOf, string } from "../schema/types.js";
import type { Declarer } from "./declarer.js";
import { builderRef, reference } from "./references.js";

const pattern = anyString(regexpFor("lucicfg"));
/** Several patterns are kept as one, joined by `|`. */
export const stepPatterns = converted(either(pattern, listOf(pattern)), (value) => {
  const items = itemsOf(value);
  return (
    items.find(({ type }) => type === "unknown") ??
    str(
      items
        .filter(isString)
        .map((each) => each.value)
        .join("|"),
    )
  );
});

export const name: Parameter = { type: string(), required: true, about: "What builders call it in `notifies`." };
export const failed_step_regexp: Parameter = {
  type: stepPatterns,
  default: str(""),
  about: "A build counts only if a step that matches has failed.",
};
export const failed_step_regexp_exclude: Parameter = {
  type: stepPatterns,
  default: str(""),
  about: "Failed steps that match do not count.",
};
export const template: Parameter = {
  type: reference(KINDS.NOTIFIER_TEMPLATE),
  about: "The template of the message. By default that is `default`.",
};
export const notified_by: Parameter = { type: listOf(builderRef), about: "The builders that it watches." };

export function declareNotifiable(
  call: CheckedCall<"name" | "template" | "notified_by">,
  more: Record<string, Plain>,
  graph: Declarer,
): Key[] {
  const { keys } = graph;
  const key = keys.named(KINDS.NOTIFIABLE, call.get("name"));
  graph.declare(key, { kind: call.schema.name, ...more }, { isIdempotent: true });
  graph.putUnder(KINDS.PROJECT, key);
  for (const each of call.items("notified_by")) graph.link(key, keys.scoped(KINDS.BUILDER_REF, each), "notified_by");
  for (const each of call.items("template")) graph.link(key, keys.named(KINDS.NOTIFIER_TEMPLATE, each), "template");
  return [key];
}
