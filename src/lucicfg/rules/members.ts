// The entries of a view and the verifiers of a CQ group: each is a builder, a dict of arguments, or a rule's result.
import { notModelled } from "../../starlark/errors.js";
import { str } from "../../starlark/values/make.js";
import type { Entry, Str, Value } from "../../starlark/values/value.js";
import { Keyset } from "../graph/keyset.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { anyString, anything, dictOf, either, listOf, type Type } from "../schema/types.js";
import type { Declarer } from "./declarer.js";
import type { Rule } from "./define-rule.js";
import { anyBuilderRef, resultWith, standIn } from "./references.js";

/** The kind of a member is the name of its rule. */
export function membersMadeBy({ name }: Rule): Type {
  return listOf(either(anyBuilderRef, resultWith(name), dictOf(anyString(), anything), standIn));
}

export function linkMembers(owner: Key, items: readonly Value[], rule: Rule, parameter: string, graph: Declarer): void {
  for (const item of items) {
    const isBuilder = item.type === "string" || (item instanceof Keyset && !!item.find(KINDS.BUILDER_REF));
    // An unknown item may be the full name of a builder of another project, which declares that builder.
    if (item.type === "unknown") graph.keys.anyBuilder(item, graph.trace);
    const member = isBuilder
      ? graph.invoke(rule, [{ key: str("builder"), value: item }])
      : item.type === "dict"
        ? graph.invoke(rule, [...item.known.values()].filter(isKeyword), item.unseen)
        : item;
    graph.link(
      owner,
      graph.keys.named(rule.name, member.type === "struct" ? standInFor(member, graph) : member),
      parameter,
    );
  }
}

function standInFor(struct: Value, { thread }: Declarer): Value {
  return thread.runUnknownCode([struct], notModelled("a struct that stands in for the result of a rule", thread.here));
}

function isKeyword(entry: Entry): entry is Entry<Str> {
  return entry.key.type === "string";
}
