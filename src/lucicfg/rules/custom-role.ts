import { KINDS } from "../graph/kinds.js";
import { sortedSet } from "../parts.js";
import { matching } from "../schema/limits.js";
import { strings } from "../schema/shared-types.js";
import { listOf, string } from "../schema/types.js";
import { roleRef, rolesIn } from "./binding.js";
import { defineRule } from "./define-rule.js";

export const customRole = defineRule({
  name: "luci.custom_role",
  about: "Declares a role of the project's own, from permissions and other roles.",
  parameters: {
    name: {
      type: string(matching("invalid-name", "lucicfg", "customRole/.*", "start with `customRole/`")),
      required: true,
      about: "Its name, which starts with `customRole/`.",
    },
    extends: { type: listOf(roleRef), about: "The roles whose permissions it has too." },
    permissions: { type: strings, about: "The permissions that it adds." },
  },
  declare(call, graph) {
    const { names, custom } = rolesIn(call.items("extends"), graph);
    const key = graph.keys.named(KINDS.CUSTOM_ROLE, call.get("name"));
    graph.declare(key, { extends: names, permissions: sortedSet(call.items("permissions")) }, { isIdempotent: true });
    graph.putUnder(KINDS.PROJECT, key);
    for (const parent of custom) graph.link(parent, key, "extends");
    return [key];
  },
});
