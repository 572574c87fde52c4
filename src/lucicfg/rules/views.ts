// What the three kinds of view, and the two kinds of entry, have in common.
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import type { Plain } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import type { Parameter } from "../schema/function.js";
import { imageUrl } from "../schema/shared-types.js";
import { string } from "../schema/types.js";
import { VIEW_NAME } from "../services/limits.js";
import type { Declarer } from "./declarer.js";
import { anyBuilderRef } from "./references.js";

export const name: Parameter = {
  type: string(VIEW_NAME),
  required: true,
  about: "The name of the view in URLs, which no other view has.",
};
export const title: Parameter = { type: string(), about: "The heading of the page. By default that is the name." };
export const favicon: Parameter = {
  type: imageUrl(),
  about: "The icon of the page. By default that of `luci.milo` is used.",
};
export const builder: Parameter = {
  type: anyBuilderRef,
  required: true,
  about: "The builder. One of another project is written `project:bucket/name`.",
};

/** Returns the keys of the view, and of its name among all views. The kind of a view is the name of its rule. */
export function declareView(
  call: CheckedCall<"name" | "title">,
  more: Record<string, Plain>,
  graph: Declarer,
): [Key, Key] {
  const { keys } = graph;
  const key = keys.named(call.schema.name, call.get("name"));
  graph.declare(key, { title: call.get(call.isNone("title") ? "name" : "title"), ...more });
  const among = graph.add(keys.named(KINDS.MILO_VIEW, key.id), { owner: key.node });
  graph.putUnder(KINDS.PROJECT, among);
  graph.imply(among, key);
  return [key, among];
}

/** @param parameter The one that names the view, which is also the name of the view's rule. */
export function declareEntry(call: CheckedCall, parameter: "list_view" | "console_view", graph: Declarer): Key[] {
  const { keys } = graph;
  const ref = keys.anyBuilder(call.get("builder"), graph.trace);
  const key = graph.declare(keys.unique(call.schema.name, ref.id));
  for (const view of call.items(parameter)) graph.link(keys.named(`luci.${parameter}`, view), key, parameter);
  graph.link(key, ref, "builder");
  graph.putUnder(KINDS.MILO_ENTRIES_ROOT, key);
  return [key];
}
