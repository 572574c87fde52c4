import { count } from "../../base/wording.js";
import { unparenthesized } from "../../syntax/shapes.js";
import type { Assignment, Expression } from "../../syntax/tree.js";
import { extendList, updateDict } from "../builtins/container-methods.js";
import { ProgramError, undecidable, UNDECIDABLE } from "../errors.js";
import { contentsOf, elementsOf, isContainer, isIterable, lengthOf } from "../values/containers.js";
import { setIndex } from "../values/indexing.js";
import { UNKNOWN } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { Site, UnknownValue, Value } from "../values/value.js";
import { applyOperator, compileExpression, compileName, readIndex } from "./expressions.js";
import type { Execute, Frame } from "./frame.js";
import { type Context, traceAt } from "./layout.js";

export type Assign = (value: Value, frame: Frame) => void;

export function compileTarget(node: Expression, context: Context): Assign {
  const site = context.site(node);
  switch (node.kind) {
    case "Name": {
      const slot = context.layout.variableOf(context.layout.scopes.bindingAt(node))?.slot ?? 0;
      return (value, frame) => void (frame.slots[slot] = value);
    }
    case "Parenthesized":
      return compileTarget(node.inner, context);
    case "List":
    case "Tuple":
      return compileUnpacking(
        node.elements.map((each) => compileTarget(each, context)),
        site,
      );
    case "Index": {
      const [object, index] = [compileExpression(node.object, context), compileExpression(node.index, context)];
      return (value, frame) => writeIndex(object(frame), index(frame), value, site, frame);
    }
    case "Dot": {
      const object = compileExpression(node.object, context);
      return (value, frame) => writeMember(object(frame), value, site, frame);
    }
    default:
      return (value, frame) =>
        void frame.thread.recover(new ProgramError("This cannot be assigned to."), traceAt(site, frame), [value]);
  }
}

function compileUnpacking(targets: readonly Assign[], site: Site): Assign {
  return (value, frame) => {
    let parts: readonly Value[] | UnknownValue;
    try {
      const length = (isIterable(value) ? lengthOf(value) : undefined) ?? elementsOf(value).length;
      if (length !== targets.length)
        throw new ProgramError(`This unpacks ${count(length, "value")} into ${count(targets.length, "name")}.`, value);
      parts = [...elementsOf(value)];
    } catch (error) {
      parts = frame.thread.recover(error, traceAt(site, frame), [value]);
    }
    targets.forEach((assign, index) => assign("type" in parts ? parts : (parts[index] ?? UNKNOWN), frame));
  };
}

/** Makes a change to a container, or, if it may not happen or cannot be followed, makes the container unknown. */
function mutate(container: Value, added: readonly Value[], site: Site, frame: Frame, change: () => void): void {
  try {
    if (frame.thread.uncertainty > 0) undecidable();
    change();
  } catch (error) {
    frame.thread.recover(error, traceAt(site, frame), [container, ...added]);
    // What is read from a frozen container later would be wrong only because this change is missing.
    if (error instanceof ProgramError && isContainer(container) && frame.thread.uncertainty === 0)
      Object.assign(container, UNKNOWN);
  }
}

function writeIndex(object: Value, index: Value, value: Value, site: Site, frame: Frame): void {
  mutate(object, [index, value], site, frame, () => setIndex(object, index, value));
}

/** Only a message of `proto` has fields that can be assigned. */
function writeMember(object: Value, value: Value, site: Site, frame: Frame): void {
  const isMessage = object.type === "unknown" || (object.type === "opaque" && object.typeName === undefined);
  const error = isMessage
    ? UNDECIDABLE
    : new ProgramError(`A field of ${describeValue(object)} cannot be assigned. Use a dict, or make a new value.`);
  frame.thread.recover(error, traceAt(site, frame), [value]);
}

export function compileAugmented(node: Assignment, context: Context): Execute {
  const [site, operator, target] = [context.site(node), node.operator.slice(0, -1), unparenthesized(node.target)];
  const operand = compileExpression(node.value, context);
  const combine = (old: Value, frame: Frame): Value => {
    const value = operand(frame);
    // `+=` changes a list in place, and `|=` a dict.
    if (old.type === "list" && operator === "+" && (isIterable(value) || value.type === "unknown"))
      mutate(old, value.type === "unknown" ? [value] : contentsOf(value), site, frame, () => extendList(old, value));
    else if (old.type === "dict" && operator === "|" && (value.type === "dict" || value.type === "unknown"))
      mutate(old, value.type === "unknown" ? [value] : contentsOf(value), site, frame, () =>
        updateDict(old, { positional: [value], keywords: [] }, "|="),
      );
    else return applyOperator(operator, old, value, site, frame);
    return old;
  };
  if (target.kind === "Index") {
    const [object, index] = [compileExpression(target.object, context), compileExpression(target.index, context)];
    return (frame) => {
      const [container, key] = [object(frame), index(frame)];
      writeIndex(container, key, combine(readIndex(container, key, site, frame), frame), site, frame);
      return "next";
    };
  }
  const read =
    target.kind === "Name"
      ? compileName(target, context.layout.scopes.bindingAt(target), context)
      : compileExpression(target, context);
  const write = compileTarget(target, context);
  return (frame) => {
    write(combine(read(frame), frame), frame);
    return "next";
  };
}
