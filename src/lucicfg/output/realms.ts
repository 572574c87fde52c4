import { addTo } from "../../base/multimap.js";
import type { Budget } from "../../starlark/budget.js";
import { compareValues } from "../../starlark/values/compare.js";
import { tuple } from "../../starlark/values/make.js";
import { reprOf } from "../../starlark/values/print.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import { sortedByKey, type DeclaredNode } from "../graph/node.js";
import { fieldOf, sortedSet } from "../parts.js";
import { ROOT_REALM } from "../rules/realm.js";
import { allItemsOf, bytesOf, prefixed, sameAs, type Generation } from "./generation.js";

const PACKAGE = "auth_service";

/** A role for some principals in a realm, under some conditions. */
export interface RealmBinding {
  readonly from: DeclaredNode;
  readonly role: Value;
  /** As the `conditions` of a binding's node. */
  readonly conditions: Value;
  readonly principals: Value[];
}

/** The bindings that other services' settings imply, by realm. They come after the others, unsorted. @throws Doubt */
export type ImpliedBindings = () => (readonly [realm: string, RealmBinding])[];

export function generateRealms(output: Generation, implied: ImpliedBindings): void {
  const { project } = output;
  const customRole = (role: DeclaredNode): Value =>
    output.message(role, `${PACKAGE}.CustomRole`, sameAs(role, ["name", "extends", "permissions"]));
  const realms = (): Value[] => {
    const more = new Map<string, RealmBinding[]>();
    for (const [realm, binding] of implied()) addTo(more, realm, binding);
    return output
      .childrenOf(project, KINDS.REALM)
      .map((realm) => realmOf(realm, more.get(realm.key.name) ?? [], output));
  };
  output.put(
    () => (output.isDev ? "realms-dev.cfg" : "realms.cfg"),
    () =>
      output.message(project, `${PACKAGE}.RealmsCfg`, {
        realms,
        custom_roles: () => output.childrenOf(project, KINDS.CUSTOM_ROLE).map(customRole),
      }),
  );
}

function realmOf(realm: DeclaredNode, implied: readonly RealmBinding[], output: Generation): Value {
  const { graph, budget } = output;
  const parents = (): DeclaredNode[] => sortedByKey(graph.allRelativesOf(realm, "parents", KINDS.REALM), budget);
  const bindings = (): Value[] => {
    const orderOf = ({ role, conditions }: RealmBinding): Value => tuple([role, fieldOf(conditions, "encoded")]);
    const declared = joined(output.childrenOf(realm, KINDS.BINDING).flatMap(bindingsOf), budget);
    declared.sort((a, b) => compareValues(orderOf(a), orderOf(b), budget));
    return joined([...declared, ...implied], budget).map(({ from, role, conditions, principals }) =>
      output.message(from, `${PACKAGE}.Binding`, {
        role,
        principals: sortedSet(principals),
        conditions: fieldOf(conditions, "protos"),
      }),
    );
  };
  return output.message(realm, `${PACKAGE}.Realm`, {
    ...sameAs(realm, ["name", "enforce_in_service"]),
    extends: () => parents().flatMap((parent) => (parent.key.name === ROOT_REALM ? [] : parent.prop("name"))),
    bindings,
  });
}

function bindingsOf(from: DeclaredNode): RealmBinding[] {
  const principals = ["group", "user", "project"].flatMap((kind) =>
    allItemsOf(from.prop(`${kind}s`)).map((name) => prefixed(`${kind}:`, name)),
  );
  const conditions = from.prop("conditions");
  return principals.length === 0
    ? []
    : allItemsOf(from.prop("roles")).map((role) => ({ from, role, conditions, principals }));
}

/** Bindings with the same role and conditions become one, in the place of the first. */
function joined(bindings: readonly RealmBinding[], budget: Budget): RealmBinding[] {
  const byKey = new Map<string, RealmBinding>();
  for (const binding of bindings) {
    budget.spend(10 + binding.principals.length);
    const key = `${bytesOf(binding.role)}\0${reprOf(fieldOf(binding.conditions, "encoded"), budget)}`;
    const first = byKey.get(key) ?? { ...binding, principals: [] };
    for (const principal of binding.principals) first.principals.push(principal);
    byKey.set(key, first);
  }
  return [...byKey.values()];
}
