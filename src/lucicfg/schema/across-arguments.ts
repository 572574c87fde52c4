// What the `check` of a schema can say about several arguments or items together.
import { repeats } from "../../base/repeats.js";
import { quoted } from "../../base/wording.js";
import { originOf, textIn } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import type { CheckedCall } from "./checked-call.js";
import { refusalBy, timingOf, type Refuser } from "./limits.js";

export function refuseTogether<Name extends string>(
  call: CheckedCall<Name>,
  by: Refuser,
  parameter: NoInfer<Name>,
  ...others: NoInfer<Name>[]
): void {
  for (const other of call.isSet(parameter) ? others.filter((each) => call.isSet(each)) : []) {
    const later = call.later(parameter, other);
    call.report(`${by} ${refusalBy(by)} \`${parameter}\` together with \`${other}\`. Remove one of them.`, {
      category: "conflicting-arguments",
      culprit: call.keywordOf(later),
      parameter: later,
      shows: timingOf(by),
    });
  }
}

/** @param isUsed Whether the parameter counts as used. By default it does if it is true. */
export function requirePartner<Name extends string>(
  call: CheckedCall<Name>,
  by: Refuser,
  parameter: NoInfer<Name>,
  partner: NoInfer<Name>,
  isUsed = call.isSet(parameter),
): void {
  if (!isUsed || call.isSet(partner) !== false) return;
  call.report(`${by} ${refusalBy(by)} \`${parameter}\` without \`${partner}\`. Set both or neither.`, {
    category: "incomplete-arguments",
    culprit: call.keywordOf(parameter),
    parameter,
    shows: timingOf(by),
  });
}

/** Reports each string that stands a second time in some lists. */
export function refuseRepeatedStrings<Name extends string>(
  call: CheckedCall<Name>,
  by: Refuser,
  ...lists: NoInfer<Name>[]
): void {
  const inOrder = lists.toSorted((a, b) => (call.later(a, b) === a ? 1 : -1));
  const items = inOrder.flatMap((parameter) => call.items(parameter).map((value) => ({ parameter, value })));
  for (const { item, key, first } of repeats(items, ({ value }) => textIn(value))) {
    const origin = originOf(first.value);
    const where = origin ? `; it is already on line ${origin.module.source.lineAt(origin.start)}` : "";
    call.report(`${by} ${refusalBy(by)} ${quoted(key)} a second time${where}. Remove one of them.`, {
      category: "repeated-entry",
      culprit: item.value,
      parameter: item.parameter,
      shows: timingOf(by),
    });
  }
}

/**
 * Reports the first item that has the same name as an earlier one. Returns whether there is one.
 * @param nameOf The string that names an item.
 */
export function refuseRepeatedItems(
  call: CheckedCall,
  { parameter, noun, by }: { readonly parameter: string; readonly noun: string; readonly by: Refuser },
  items: readonly Value[],
  nameOf: (item: Value) => Value,
  keyOf = (item: Value): string | undefined => textIn(nameOf(item)),
): boolean {
  call.budget.spend(4 * items.length);
  const [repeat] = repeats(items, keyOf);
  if (!repeat) return false;
  const name = call.schema.reportedAs?.parameter ?? parameter;
  call.report(`\`${name}\` has the ${noun} ${quoted(repeat.key)} twice. Keep one of them.`, {
    category: "repeated-entry",
    culprit: repeat.item === repeat.first ? undefined : nameOf(repeat.item),
    parameter,
    shows: timingOf(by),
  });
  return true;
}
