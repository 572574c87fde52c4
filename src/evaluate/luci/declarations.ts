import { utf8Bytes } from "../../base/order.js";
import { capitalized, quoted } from "../../base/wording.js";
import { spend } from "../budget.js";
import { bind, positional } from "../builtins/define.js";
import { ifDecidable, undecidable } from "../errors.js";
import { placeOf } from "../interpreter/thread.js";
import { setOperation } from "../values/arithmetic.js";
import { areEqual } from "../values/compare.js";
import { list, set, str, textOf, TRUE, UNKNOWN, UNKNOWN_DATA } from "../values/make.js";
import type { CallArguments, OpaqueValue, Site, Value } from "../values/value.js";
import { opaque } from "./helpers.js";
import type { Invocation } from "./invocation.js";
import { LUCI_RULES, type Namespace } from "./rules.js";

/** What one call of a rule has declared. */
export interface Declaration {
  /** The name of the rule under `luci`. */
  readonly rule: string;
  /** Its lists are copies, since a rule reads them when it is called. */
  readonly call: Invocation;
  /** Unique in its namespace. Undefined if it has none, or if that is unknown. */
  readonly name: string | undefined;
  readonly order: number;
  readonly result: OpaqueValue;
  /** The results that it lists, such as the entries of a view. */
  readonly members: readonly Declaration[];
  /** The earlier declaration that it repeats as it may, or itself. */
  first: Declaration | undefined;
  /** It repeats an earlier one as it may not, and is left out of all but that finding. */
  isDuplicate: boolean;
}

export function canonical(declaration: Declaration): Declaration {
  return declaration.first ?? declaration;
}

/** What a rule declares, in words, such as `CQ group`. */
export function nounOf({ rule }: Pick<Declaration, "rule">): string {
  return rule.replaceAll("_", " ").replace(/^cq /, "CQ ");
}

/** How a message names a declaration, such as `the builder "ci/linux"`. */
export function titleOf({ rule, name }: Declaration): string {
  return name === undefined || name === rule ? `\`luci.${rule}\`` : `the ${nounOf({ rule })} ${quoted(name)}`;
}

export function declaredAt({ call }: Declaration, message: string): { site: Site; message: string } {
  return { site: placeOf(call.trace), message };
}

/** All that a run has declared. */
export class Declarations {
  readonly all: Declaration[] = [];
  private readonly byName = new Map<Namespace, Map<string, Declaration>>();
  private readonly byResult = new Map<Value, Declaration>();

  /** @param callRule Calls a rule, at the place of the call that is in progress. */
  constructor(private readonly callRule: (rule: string, args: CallArguments) => Value) {}

  named(namespace: Namespace): ReadonlyMap<string, Declaration> {
    return this.byName.get(namespace) ?? new Map<string, Declaration>();
  }

  ofResult(value: Value): Declaration | undefined {
    return this.byResult.get(value);
  }

  /** The name in a string or in the result of a rule. */
  nameIn(value: Value): string | undefined {
    return value.type === "string" ? textOf(value.value) : this.ofResult(value)?.name;
  }

  declare(rule: string, call: Invocation): Value {
    const { namespace, namedBy = "name", members = {} } = LUCI_RULES[rule] ?? {};
    spend(60);
    call.args.forEach((value, parameter) => {
      if (value.type === "list") call.args.set(parameter, list([...value.elements], value.origin));
    });
    const [own, bucket] = [call.text(namedBy), this.nameIn(call.get("bucket"))];
    const inBucket = own === undefined || bucket === undefined ? undefined : `${bucket}/${own}`;
    const name = namespace && (namespace === "singleton" ? rule : namespace === "job" ? inBucket : own);
    const listed = Object.entries(members).flatMap(([parameter, entryRule]) =>
      call.items(parameter).flatMap((item) => this.memberOf(item, entryRule) ?? []),
    );
    const result = resultOf(rule, call, bucket);
    const declaration = {
      rule,
      call,
      name,
      order: this.all.length,
      result,
      members: listed,
      first: undefined,
      isDuplicate: false,
    };
    this.all.push(declaration);
    this.byResult.set(result, declaration);
    if (namespace && name === undefined) call.thread.runUnknownCode([]);
    if (namespace && name !== undefined) this.register(namespace, name, declaration);
    const realm = rule === "project" ? "@root" : rule === "bucket" ? name : undefined;
    if (realm !== undefined && !declaration.isDuplicate) this.register("realm", realm, declaration);
    return result;
  }

  private memberOf(item: Value, entryRule: string | undefined): Declaration | undefined {
    const isBuilder = item.type === "string" || this.ofResult(item)?.rule === "builder";
    if (entryRule === undefined || (!isBuilder && item.type !== "dict")) return this.ofResult(item);
    const entries = item.type === "dict" ? [...item.entries.values()] : [{ key: str("builder"), value: item }];
    const keywords = entries.flatMap(({ key, value }) => (key.type === "string" ? [{ key, value }] : []));
    return this.ofResult(this.callRule(entryRule, { positional: [], keywords }));
  }

  private register(namespace: Namespace, name: string, declaration: Declaration): void {
    const names = this.byName.get(namespace) ?? new Map<string, Declaration>();
    const first = names.get(name);
    if (!first) return void this.byName.set(namespace, names.set(name, declaration));
    const difference = namespace === "realm" ? realmDifference(first, declaration) : differenceOf(first, declaration);
    if (difference === undefined)
      return void (declaration.first ??= namespace === LUCI_RULES[declaration.rule]?.namespace ? first : undefined);
    declaration.isDuplicate = true;
    const as = first.rule === declaration.rule ? "" : `, as ${titleOf(first)}`;
    const remedy = difference
      ? `, with another \`${difference}\`. Make the two agree, or rename one`
      : namespace === "singleton"
        ? ". Merge the two calls"
        : ". Remove or rename one of them";
    const message = `${capitalized(titleOf(declaration))} is already declared${as}${remedy}.`;
    declaration.call.report("duplicate-declaration", message, {
      related: [declaredAt(first, "It is first declared here.")],
    });
  }
}

/** The parameter on which a repeat certainly differs, the empty string if there can be none, or else undefined. */
function differenceOf(first: Declaration, repeat: Declaration): string | undefined {
  const agreesOn = first.rule === repeat.rule ? LUCI_RULES[first.rule]?.agreesOn : undefined;
  if (!agreesOn) return "";
  const [old, fresh] = [agreesOn(first.call), agreesOn(repeat.call)];
  return old.find(
    ([, value], index) => ifDecidable(() => areEqual(value, fresh[index]?.[1] ?? UNKNOWN)) === false,
  )?.[0];
}

/** A project and a bucket declare a realm too. */
function realmDifference(...both: [Declaration, Declaration]): string | undefined {
  const [old, fresh] = both.map(({ rule, call }) =>
    rule === "bucket" ? [] : call.items(rule === "project" ? "enforce_realms_in" : "enforce_in"),
  );
  const isSame = ifDecidable(() =>
    areEqual(setOperation("|", set(), old ?? []), setOperation("|", set(), fresh ?? [])),
  );
  return isSame === false ? "enforce_in" : undefined;
}

/** A result has `get` and `has`, for the kind of its rule. It may have other kinds, which are not modelled. */
function resultOf(rule: string, call: Invocation, bucket: string | undefined): OpaqueValue {
  const { kind = rule, namespace, namedBy = "name" } = LUCI_RULES[rule] ?? {};
  const key = (id: Value, container: Value = UNKNOWN_DATA): Value => ({
    ...opaque("graph.key", new Map(), { id, container }),
    typeName: "graph.key",
  });
  const ownKey = (): Value =>
    key(
      namespace && namespace !== "singleton" ? call.get(namedBy) : UNKNOWN_DATA,
      namespace === "job" && bucket !== undefined ? key(str(utf8Bytes(bucket))) : undefined,
    );
  const method = (name: string, answer: () => Value): Value =>
    bind(
      name,
      positional("reads", 1, 1, ([wanted]) =>
        wanted?.type === "string" && wanted.value === `luci.${kind}` ? answer() : undecidable(),
      ),
      result,
    );
  const member = (name: string): Value | undefined =>
    name === "get" ? method(name, ownKey) : name === "has" ? method(name, () => TRUE) : undefined;
  const result: OpaqueValue = {
    type: "opaque",
    word: `keyset:${rule}`,
    typeName: "struct",
    args: call.args,
    member,
    hasEscaped: false,
  };
  return result;
}
