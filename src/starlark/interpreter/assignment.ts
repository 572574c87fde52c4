import { utf8Bytes } from "../../base/order.js";
import { count } from "../../base/wording.js";
import { unparenthesized } from "../../syntax/shapes.js";
import type { Assignment, Expression } from "../../syntax/tree.js";
import { extendList } from "../builtins/list-methods.js";
import { updateDict } from "../builtins/table-methods.js";
import { ProgramError } from "../errors.js";
import type { Site } from "../trace.js";
import { itemAt } from "../values/indexing.js";
import { elementsOf, isIterable, lengthOf } from "../values/iterate.js";
import type { Value } from "../values/value.js";
import type { Compiler } from "./compiler.js";
import type { Execute, Frame } from "./frame.js";
import { compileName } from "./names.js";
import { applyOperator, contentsOfAll, mutate, readIndex, readMember, writeIndex, writeMember } from "./operations.js";

export type Assign = (value: Value, frame: Frame) => void;

export function compileTarget(node: Expression, compiler: Compiler): Assign {
  const site = compiler.site(node);
  switch (node.kind) {
    case "Name": {
      const { slot } = compiler.layout.assignedAt(node);
      return (value, frame) => void (frame.slots[slot] = value);
    }
    case "Parenthesized":
      return compileTarget(node.inner, compiler);
    case "List":
    case "Tuple": {
      const targets = node.elements.map((each) => compileTarget(each, compiler));
      return (value, frame) => {
        const parts = unpack(value, targets.length, site, frame);
        for (let index = 0; index < targets.length; index++) itemAt(targets, index)(itemAt(parts, index), frame);
      };
    }
    case "Index": {
      const object = compiler.expression(node.object);
      const index = compiler.expression(node.index);
      return (value, frame) => writeIndex(object(frame), index(frame), value, site, frame);
    }
    case "Dot": {
      const object = compiler.expression(node.object);
      return (value, frame) => writeMember(object(frame), utf8Bytes(node.member), value, site, frame);
    }
    default:
      return (value, frame) => void frame.recover(new ProgramError("This cannot be assigned to."), site, [value]);
  }
}

function unpack(value: Value, wanted: number, site: Site, frame: Frame): readonly Value[] {
  const { budget } = frame.thread;
  budget.spend(wanted);
  if (value.type === "tuple" && value.elements.length === wanted) return value.elements;
  try {
    const length = (isIterable(value) ? lengthOf(value) : undefined) ?? elementsOf(value, budget).length;
    if (length !== wanted)
      throw new ProgramError(`This unpacks ${count(length, "value")} into ${count(wanted, "name")}.`, {
        culprit: value,
      });
    return [...elementsOf(value, budget)];
  } catch (error) {
    return new Array<Value>(wanted).fill(frame.recover(error, site, [value]));
  }
}

/** `+=` changes a list in place, and `|=` a dict. */
function combine(operator: string, old: Value, value: Value, site: Site, frame: Frame): Value {
  const { thread } = frame;
  const extendsList = old.type === "list" && operator === "+" && (isIterable(value) || value.type === "unknown");
  const updatesDict = old.type === "dict" && operator === "|" && (value.type === "dict" || value.type === "unknown");
  if (!extendsList && !updatesDict) return applyOperator(operator, old, value, site, frame);
  mutate(old, contentsOfAll([value]), site, frame, () => {
    thread.requireCertain();
    if (old.type === "list") extendList(old, value, thread.budget);
    else updateDict(old, value, [], thread.budget);
  });
  return old;
}

export function compileAugmented(node: Assignment, compiler: Compiler): Execute {
  const site = compiler.site(node);
  const operator = node.operator.slice(0, -1);
  const target = unparenthesized(node.target);
  const operand = compiler.expression(node.value);
  const combined = (old: Value, frame: Frame): Value => combine(operator, old, operand(frame), site, frame);
  if (target.kind === "Index") {
    const object = compiler.expression(target.object);
    const index = compiler.expression(target.index);
    return (frame) => {
      const container = object(frame);
      const key = index(frame);
      writeIndex(container, key, combined(readIndex(container, key, site, frame), frame), site, frame);
      return "next";
    };
  }
  if (target.kind === "Dot") {
    const object = compiler.expression(target.object);
    const name = compiler.bytesOf(target.member);
    const targetSite = compiler.site(target);
    return (frame) => {
      const owner = object(frame);
      writeMember(owner, name, combined(readMember(owner, name, targetSite, frame), frame), targetSite, frame);
      return "next";
    };
  }
  const read =
    target.kind === "Name"
      ? compileName(target, compiler.layout.scopes.bindingAt(target), compiler)
      : compiler.expression(target);
  const write = compileTarget(target, compiler);
  return (frame) => {
    write(combined(read(frame), frame), frame);
    return "next";
  };
}
