// Operations as a program does them: one that fails is reported, and gives an unknown value.
import { findMember, missingMember } from "../builtins/members.js";
import { ProgramError } from "../errors.js";
import type { Site } from "../trace.js";
import { unwrapped } from "../values/collections.js";
import { describeType } from "../values/describe.js";
import { hashKeyOf } from "../values/hash.js";
import { getIndex, setIndex } from "../values/indexing.js";
import { binaryOperation } from "../values/operators.js";
import { contentsOf } from "../values/reach.js";
import type { Value } from "../values/value.js";
import type { Frame } from "./frame.js";

/** What a result that is made from the contents of some values could hold. */
export function contentsOfAll(sources: readonly Value[]): Value[] {
  return sources.flatMap((each) => (each.type === "unknown" ? each : contentsOf(unwrapped(each))));
}

export function readMember(object: Value, name: string, site: Site, frame: Frame): Value {
  if (object.type === "unknown") return object;
  try {
    const member = findMember(object, name, frame.thread);
    if (!member) throw missingMember(object, name);
    return member.type === "unknown" ? frame.thread.fromHost(member, frame.traceAt(site)) : member;
  } catch (error) {
    // The call that usually follows was meant to use the object, and perhaps to change it.
    const isShared = error instanceof ProgramError || (object.type === "host" && object.effect === "acts");
    return frame.recover(error, site, isShared ? [object] : []);
  }
}

export function readIndex(object: Value, index: Value, site: Site, frame: Frame): Value {
  if (object.type === "unknown") return object;
  try {
    return getIndex(object, index, frame.thread.budget);
  } catch (error) {
    return frame.recover(error, site, contentsOfAll([object]));
  }
}

const SHARING_OPERATORS = new Set(["+", "*", "|", "&", "^", "-"]);

export function applyOperator(operator: string, left: Value, right: Value, site: Site, frame: Frame): Value {
  try {
    return binaryOperation(operator, left, right, frame.thread);
  } catch (error) {
    return frame.recover(error, site, SHARING_OPERATORS.has(operator) ? contentsOfAll([left, right]) : []);
  }
}

/** Changes a value. If the change cannot be followed, nothing is known of that value any longer. */
export function mutate(target: Value, added: readonly Value[], site: Site, frame: Frame, change: () => void): void {
  try {
    change();
  } catch (error) {
    frame.recover(error, site, [target, ...added]);
    frame.thread.afterFailedChange(error, target);
  }
}

export function writeIndex(object: Value, index: Value, item: Value, site: Site, frame: Frame): void {
  const { thread } = frame;
  mutate(object, [index, item], site, frame, () => {
    const [key, value] = (object.type === "host" && object.itemToStore?.(index, item, thread)) || [index, item];
    const target = unwrapped(object);
    thread.budget.spend(3);
    if (target.type === "dict") return thread.store(target, hashKeyOf(key, thread.budget), { key, value });
    thread.requireCertain();
    setIndex(target, key, value, thread.budget);
  });
}

export function writeMember(object: Value, name: string, value: Value, site: Site, frame: Frame): void {
  mutate(object, [value], site, frame, () => {
    if (object.type === "unknown") throw object.doubt;
    if (object.type === "host" && object.setMember)
      return object.setMember(name, value, frame.thread, { site, caller: frame.thread.trace });
    throw new ProgramError(`A field of ${describeType(object)} cannot be assigned. Use a dict, or make a new value.`);
  });
}
