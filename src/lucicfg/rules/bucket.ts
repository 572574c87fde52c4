import { quoted } from "../../base/wording.js";
import { placeOf } from "../../starlark/trace.js";
import { FALSE } from "../../starlark/values/make.js";
import { Keyset } from "../graph/keyset.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { aclEntries, refuseRoles } from "../lib/acl.js";
import { fieldOf, isSet } from "../parts.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { matching, onText } from "../schema/limits.js";
import { anything, either, oneOrList, string } from "../schema/types.js";
import { BUCKET_NAME } from "../services/limits.js";
import { bindings, bindingsOfAcls } from "./binding.js";
import type { Declarer } from "./declarer.js";
import { defineRule } from "./define-rule.js";
import { impliedRealm, REALM_NAME } from "./realm.js";
import { bucketRef, realmRef, resultWith, standIn } from "./references.js";

const NAME = "[a-z0-9_.-]{1,100}";

export const bucket = defineRule({
  name: "luci.bucket",
  about: "Declares a bucket: a group of builders that share permissions.",
  parameters: {
    name: {
      type: string(
        matching("invalid-name", "lucicfg", REALM_NAME, `match \`${NAME}\``),
        onText("invalid-name", "lucicfg", "not start with `luci.`", (text) => !text.startsWith("luci.")),
        BUCKET_NAME,
      ),
      required: true,
      about: "The name of the bucket, and of its realm.",
    },
    acls: { type: aclEntries, about: "The roles that are given in it." },
    extends: {
      type: oneOrList(realmRef),
      falseIsNone: true,
      about: "The realms whose permissions its realm inherits.",
    },
    bindings: { type: bindings, falseIsNone: true, about: "The roles that are granted in its realm." },
    shadows: {
      type: oneOrList(bucketRef),
      about: "The buckets whose trial builds, started with `led`, run in this one.",
    },
    constraints: {
      type: either(resultWith(KINDS.BUCKET_CONSTRAINTS), standIn),
      about: "The pools and service accounts that its builds may use.",
    },
    dynamic: {
      type: { ...anything, name: "bool" },
      default: FALSE,
      about: "Whether it has a template in place of builders.",
    },
  },
  check: (call) => refuseRoles(call, (role) => isSet(fieldOf(role, "project_level_only"))),
  declare(call, graph) {
    const { keys } = graph;
    const name = call.get("name");
    const key = graph.declare(keys.named(KINDS.BUCKET, name));
    graph.putUnder(KINDS.PROJECT, key);
    graph.add(keys.named(KINDS.SHADOWED_BUCKET, name), { owner: key.node });
    for (const each of call.items("shadows")) shadow(key, keys.named(KINDS.BUCKET, each), call, graph);
    const parts = { extends: call.items("extends"), bindings: call.items("bindings") };
    const realm = impliedRealm(name, parts, bindingsOfAcls(call.items("acls"), graph), graph);
    for (const constraints of call.items("constraints")) {
      graph.link(key, keys.named(KINDS.BUCKET_CONSTRAINTS, constraints), "constraints");
      const binding = constraints instanceof Keyset ? constraints.find(KINDS.BINDING) : undefined;
      if (binding) graph.imply(realm, binding);
    }
    return [key, realm];
  },
});

function shadow(key: Key, shadowed: Key, call: CheckedCall<"name">, graph: Declarer): void {
  const record = graph.keys.named(KINDS.SHADOW_OF, shadowed.id);
  const first = record.node.declaration;
  graph.link(key, graph.keys.named(KINDS.SHADOWED_BUCKET, shadowed.id), "shadows");
  if (!first) return void graph.add(record, { props: { shadow: call.get("name") }, owner: key.node });
  const message = `The bucket ${quoted(shadowed.node.name)} is already shadowed by ${record.node.title}, and can have only one shadow.`;
  const related = [{ site: placeOf(first.trace), message: "It is first shadowed here." }];
  call.report(message, { category: "duplicate-declaration", parameter: "shadows", related });
}
