// What a function does with its `**kwargs`.

import type { Binding } from "../syntax/scopes.js";
import { stringValue } from "../syntax/strings.js";
import type { Call, KeywordArgument, Node, StringLiteral } from "../syntax/tree.js";
import { ownStatements } from "../syntax/walk.js";
import type { UserFunction } from "./names.js";

function kwargsOf({ document, node }: UserFunction): Binding | undefined {
  const name = node.parameters.find(({ stars }) => stars === "**")?.name;
  return name && document.scopes.bindingAt(name);
}

/** The nodes directly around each read of the `**kwargs` parameter. */
function usesOfKwargs(wrapper: UserFunction): Node[] {
  return (kwargsOf(wrapper)?.reads ?? []).flatMap((read) => wrapper.document.parentOf(read.name) ?? []);
}

/** The calls to which a function passes its `**kwargs` unchanged. */
export function forwardingCalls(wrapper: UserFunction): Call[] {
  return usesOfKwargs(wrapper)
    .filter((use) => use.kind === "StarArgument" && use.stars === "**")
    .map((use) => wrapper.document.parentOf(use))
    .filter((call) => call?.kind === "Call");
}

/** Whether a function does nothing with its `**kwargs` but to fill it in and return it. */
export function returnsKwargs(helper: UserFunction): boolean {
  const { node } = helper;
  const returns = node.kind === "Def" ? ownStatements(node.body).filter(({ kind }) => kind === "Return") : [];
  const uses = usesOfKwargs(helper);
  return returns.length > 0 && returns.every((each) => uses.includes(each)) && forwardingCalls(helper).length === 0;
}

export type KwargsKey = StringLiteral | KeywordArgument;

/** The keys in `kwargs["key"]`, `kwargs.get("key")`, `"key" in kwargs`, `kwargs.update(key = 1)` and the like. */
export function keysIn(wrapper: UserFunction): KwargsKey[] {
  const keysOf = (use: Node): readonly Node[] => {
    if (use.kind === "Index") return [use.index];
    if (use.kind === "Binary") return use.operator.endsWith("in") ? [use.left] : [];
    const call = use.kind === "Dot" ? wrapper.document.parentOf(use) : undefined;
    if (use.kind !== "Dot" || call?.kind !== "Call") return [];
    return use.member === "update" ? call.args : call.args.slice(0, 1);
  };
  return usesOfKwargs(wrapper)
    .flatMap(keysOf)
    .filter((key) => key.kind === "String" || key.kind === "KeywordArgument")
    .filter((key) => /^\w+$/.test(textOfKey(key)));
}

export function textOfKey(key: KwargsKey): string {
  return key.kind === "String" ? stringValue(key) : key.keyword.name;
}

/** The calls that unpack its `**kwargs` or a dict that is made from that, as in `f(**merge(defaults, kwargs))`. */
export function callsFedBy(wrapper: UserFunction): Call[] {
  const { document } = wrapper;
  const calls = new Set<Call>();
  const dicts = new Set([kwargsOf(wrapper)]);
  for (const dict of dicts) {
    for (const { name } of dict?.reads ?? []) {
      for (let node = document.parentOf(name); node && mayKeepKeys(node); node = document.parentOf(node)) {
        const parent = document.parentOf(node);
        if (node.kind === "StarArgument" && node.stars === "**" && parent?.kind === "Call") calls.add(parent);
        if (node.kind === "Assignment" && node.target.kind === "Name")
          dicts.add(document.scopes.bindingAt(node.target));
        const method = node.kind === "Call" && node.callee.kind === "Dot" ? node.callee : undefined;
        if (method?.member === "update" && method.object.kind === "Name")
          dicts.add(document.scopes.bindingOf(method.object));
      }
    }
  }
  return [...calls];
}

function mayKeepKeys({ kind }: Node): boolean {
  return ["StarArgument", "Call", "Binary", "Parenthesized", "Assignment"].includes(kind);
}
