import { compareStrings } from "../../base/order.js";
import { orUnknown } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { compareValues } from "../../starlark/values/compare.js";
import { int, list, NONE, str, tuple } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { Keyset } from "../graph/keyset.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { principals } from "../lib/acl.js";
import { fieldOf, isString, itemsOf, sortedSet, structOf } from "../parts.js";
import { luciMessage } from "../protos.js";
import { defineFunction } from "../schema/function.js";
import { matching } from "../schema/limits.js";
import { strings } from "../schema/shared-types.js";
import { listOf, NOT_EMPTY, oneOrList, orNone, resultOf, string, type Type } from "../schema/types.js";
import type { Declarer } from "./declarer.js";
import { defineRule } from "./define-rule.js";
import { realmRef, reference, resultWith } from "./references.js";

const CONDITION = "luci.binding_condition";

export const roleRef: Type = reference(
  KINDS.CUSTOM_ROLE,
  "luci.custom_role",
  matching("invalid-name", "lucicfg", "(customRole|role)/.*", "start with `role/` or `customRole/`"),
);
export const bindings: Type = listOf(resultWith(KINDS.BINDING));

/** The names of some roles, and the keys of those that are the project's own. */
export function rolesIn(roles: readonly Value[], { keys }: Declarer): { names: Value; custom: Key[] } {
  const isCustom = (role: Value): boolean => role.type !== "string" || role.value.startsWith("customRole/");
  return {
    names: sortedSet(roles.map((role) => (role instanceof Keyset ? role.get(KINDS.CUSTOM_ROLE).id : role))),
    custom: roles.filter(isCustom).map((role) => keys.named(KINDS.CUSTOM_ROLE, role)),
  };
}

type Principals = Readonly<Partial<Record<"groups" | "users" | "projects", readonly Value[]>>>;

/** What `luci.restrict_attribute` gives. */
export function restrictionOf(attribute: Value, allowed: readonly Value[]): Value {
  const sorted = sortedSet(allowed);
  const values = sorted.type === "list" ? tuple(sorted.known) : sorted;
  return structOf(CONDITION, { restrict: structOf("struct", { attribute, values }) });
}

export const NO_CONDITIONS: Value = structOf("struct", { protos: [], encoded: tuple([]) });

/** The `conditions` of a binding's node: their messages, and the keys by which they are sorted and compared. */
export function conditionsOf(restrictions: readonly Value[], thread: Thread): Value {
  const parts = restrictions.map((each) => {
    const [attribute = NONE, values = NONE] = ["attribute", "values"].map((name) =>
      fieldOf(fieldOf(each, "restrict"), name),
    );
    return { attribute, values, key: tuple([int(0), attribute, values]) };
  });
  return orUnknown(() => {
    parts.sort((a, b) => compareValues(a.key, b.key, thread.budget));
    const protos = parts.map(({ attribute, values }) => {
      const restrict = luciMessage("auth_service.Condition.AttributeRestriction", { attribute, values }, thread);
      return luciMessage("auth_service.Condition", { restrict }, thread);
    });
    return structOf("struct", { protos, encoded: tuple(parts.map(({ key }) => key)) });
  });
}

function propsOfBinding(roles: Value, to: Principals, conditions = NO_CONDITIONS): Record<string, Value> {
  const { groups = [], users = [], projects = [] } = to;
  return { roles, groups: sortedSet(groups), users: sortedSet(users), projects: sortedSet(projects), conditions };
}

function keyOfBinding(roles: Value, { keys }: Declarer): Key {
  return keys.unique(
    KINDS.BINDING,
    str(
      itemsOf(roles)
        .filter(isString)
        .map(({ value }) => value)
        .join(","),
    ),
  );
}

/** Adds a binding that another rule implies. */
export function impliedBinding(role: string, to: Principals, graph: Declarer): Key {
  const roles = list([str(role)]);
  const key = graph.add(keyOfBinding(roles, graph), { props: propsOfBinding(roles, to) });
  // It is in a realm, or else the rule that implies it is reported.
  key.node.hasEscaped = true;
  graph.putUnder(KINDS.BINDINGS_ROOT, key);
  return key;
}

/** The bindings that the `acls` of a project or bucket imply: one for each role that anyone has. */
export function bindingsOfAcls(acls: readonly Value[], graph: Declarer): Key[] {
  const byRole = new Map<string, { realmsRole: string; groups: Value[]; users: Value[]; projects: Value[] }>();
  for (const entry of acls) {
    for (const role of itemsOf(fieldOf(entry, "roles"))) {
      const name = fieldOf(role, "name");
      const realmsRole = fieldOf(role, "realms_role");
      if (role.type === "unknown") graph.keys.sequences.loseCount(KINDS.BINDING, role.doubt);
      if (name.type !== "string" || realmsRole.type !== "string") continue;
      const grant = byRole.get(name.value) ?? { realmsRole: realmsRole.value, groups: [], users: [], projects: [] };
      for (const kind of ["groups", "users", "projects"] as const)
        grant[kind] = grant[kind].concat(itemsOf(fieldOf(entry, kind)));
      graph.thread.budget.spend(grant.groups.length + grant.users.length + grant.projects.length);
      if (grant.groups.length + grant.users.length + grant.projects.length > 0) byRole.set(name.value, grant);
    }
  }
  return [...byRole]
    .sort(([a], [b]) => compareStrings(a, b))
    .map(([, grant]) => impliedBinding(grant.realmsRole, grant, graph));
}

export const binding = defineRule({
  name: "luci.binding",
  about: "Grants roles in a realm to groups, users or projects.",
  parameters: {
    realm: {
      type: oneOrList(realmRef),
      about: "The realms in which it holds. It can also be listed in their `bindings`.",
    },
    roles: { type: oneOrList(roleRef, NOT_EMPTY), required: true, about: "The roles that are granted." },
    groups: { type: principals, about: "The groups that get them." },
    users: { type: principals, about: "The email addresses of the users who get them." },
    projects: { type: principals, about: "The LUCI projects that get them." },
    conditions: {
      type: listOf(resultOf("luci.restrict_attribute", CONDITION)),
      storedAs: false,
      about: "What must all hold for it to apply.",
    },
  },
  declare(call, graph) {
    const { names, custom } = rolesIn(call.items("roles"), graph);
    const to = { groups: call.items("groups"), users: call.items("users"), projects: call.items("projects") };
    const conditions = conditionsOf(call.items("conditions"), graph.thread);
    const key = graph.declare(keyOfBinding(names, graph), propsOfBinding(names, to, conditions));
    for (const realm of call.items("realm")) graph.link(graph.keys.named(KINDS.REALM, realm), key, "realm");
    for (const role of custom) graph.link(role, key, "roles");
    graph.putUnder(KINDS.BINDINGS_ROOT, key);
    return [key];
  },
});

export const restrictAttribute = defineFunction({
  name: "luci.restrict_attribute",
  about: "Makes a condition for a binding: an attribute must have one of some values.",
  positional: 2,
  parameters: {
    attribute: { type: string(), required: true, about: "The name of the attribute." },
    values: { type: orNone(strings), required: true, about: "The values that it may have." },
  },
  make: (call) => restrictionOf(call.get("attribute"), call.items("values")),
});
