// The lists of ACLs that some services still have beside the realms.
import type { Budget } from "../../starlark/budget.js";
import type { Str, Value } from "../../starlark/values/value.js";
import type { DeclaredNode } from "../graph/node.js";
import { fieldOf } from "../parts.js";
import { allItemsOf, bytesOf, prefixed, sortedBy } from "./generation.js";

/** One role for one user, group or project. */
export interface Grant {
  /** Such as `BUILDBUCKET_READER`. */
  readonly role: string;
  readonly kind: (typeof PRINCIPALS)[number];
  readonly name: Value;
}

/** In the order in which they are listed. */
const PRINCIPALS = ["user", "group", "project"] as const;

/** What the `acls` of some nodes grant of the roles with a prefix: each once, and sorted. @throws Doubt */
export function grantsOf(nodes: readonly DeclaredNode[], prefix: string, budget: Budget): Grant[] {
  const grants = new Map<string, Grant>();
  for (const entry of nodes.flatMap((node) => allItemsOf(node.prop("acls")))) {
    const roles = allItemsOf(fieldOf(entry, "roles")).map((role) => bytesOf(fieldOf(role, "name")));
    for (const role of roles.filter((each) => each.startsWith(prefix))) {
      for (const [order, kind] of PRINCIPALS.entries()) {
        const names = allItemsOf(fieldOf(entry, `${kind}s`));
        budget.spend(4 * names.length);
        for (const name of names) grants.set(`${role}\0${order}${bytesOf(name)}`, { role, kind, name });
      }
    }
  }
  return sortedBy([...grants], ([key]) => key).map(([, grant]) => grant);
}

/** Such as `group:admins`. */
export function principalOf({ kind, name }: Grant): Str {
  return prefixed(`${kind}:`, name);
}
