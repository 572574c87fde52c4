import { str } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { sortedSet } from "../parts.js";
import { matching } from "../schema/limits.js";
import { strings } from "../schema/shared-types.js";
import { oneOrList, string } from "../schema/types.js";
import { bindings } from "./binding.js";
import type { Declarer } from "./declarer.js";
import { defineRule } from "./define-rule.js";
import { realmRef } from "./references.js";

export const ROOT_REALM = "@root";
export const REALM_NAME = "[a-z0-9_./-]{1,400}|@root|@legacy|@project";

interface RealmParts {
  readonly extends?: readonly Value[];
  readonly bindings: readonly Value[];
  readonly enforceIn?: readonly Value[];
}

/** What `luci.realm` declares, and also a project or a bucket. */
export function realmProps(name: Value, enforceIn: readonly Value[] = []): Record<string, Value> {
  return { name, enforce_in_service: sortedSet(enforceIn) };
}

export function linkRealm(key: Key, parts: RealmParts, graph: Declarer): void {
  const { keys } = graph;
  graph.putUnder(KINDS.PROJECT, key);
  for (const parent of parts.extends ?? []) graph.link(keys.named(KINDS.REALM, parent), key, "extends");
  if (key.name !== ROOT_REALM) graph.imply(keys.named(KINDS.REALM, str(ROOT_REALM)), key);
  for (const each of parts.bindings) graph.link(key, keys.named(KINDS.BINDING, each), "bindings");
}

/** Adds the realm that a project or bucket implies. */
export function impliedRealm(name: Value, parts: RealmParts, implied: readonly Key[], graph: Declarer): Key {
  const key = graph.add(graph.keys.named(KINDS.REALM, name), {
    props: realmProps(name, parts.enforceIn),
    isIdempotent: true,
  });
  linkRealm(key, parts, graph);
  for (const each of implied) graph.imply(key, each);
  return key;
}

export const realm = defineRule({
  name: "luci.realm",
  about: "Declares a realm: a named set of permissions.",
  parameters: {
    name: {
      type: string(matching("invalid-name", "lucicfg", REALM_NAME)),
      required: true,
      about: "The name of the realm.",
    },
    extends: {
      type: oneOrList(realmRef),
      falseIsNone: true,
      about: "The realms whose permissions it inherits, besides `@root`.",
    },
    bindings: { type: bindings, about: "The roles that are granted in it." },
    enforce_in: { type: strings, storedAs: false, about: "The services that go by this realm, and not by older ACLs." },
  },
  declare(call, graph) {
    const name = call.get("name");
    if (call.text("name") === ROOT_REALM && call.isSet("extends"))
      call.object("extends", call.passed("extends") ?? name, "be left out for `@root`", {
        category: "evaluation-error",
        by: "lucicfg",
      });
    const key = graph.keys.named(KINDS.REALM, name);
    graph.declare(key, realmProps(name, call.items("enforce_in")), { isIdempotent: true });
    linkRealm(key, { extends: call.items("extends"), bindings: call.items("bindings") }, graph);
    return [key];
  },
});
