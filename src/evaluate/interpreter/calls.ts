import { interned } from "../../base/interned.js";
import { utf8Bytes } from "../../base/order.js";
import { isPositional } from "../../syntax/shapes.js";
import type { Call, Expression } from "../../syntax/tree.js";
import { spend } from "../budget.js";
import { FailError, ProgramError, undecidable, wrongType } from "../errors.js";
import { contentsOf, elementsOf } from "../values/containers.js";
import { textOf, UNKNOWN } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { CallArguments, Entry, StrValue, UnknownValue, Value } from "../values/value.js";
import { type ChainLink, compileExpression } from "./expressions.js";
import type { Evaluate, Frame } from "./frame.js";
import { type Context, traceAt } from "./layout.js";
import type { Thread } from "./thread.js";

export function compileCall(node: Call, context: Context): ChainLink {
  const site = context.site(node.callee, node);
  const gather = compileArguments(node, context);
  return (callee, frame) => {
    const { thread } = frame;
    const args = gather(frame);
    const caller = thread.trace;
    thread.trace = { site, caller };
    try {
      return callValue(thread, callee, args);
    } catch (error) {
      // After `fail`, the run goes on at the top level of the module.
      if (error instanceof FailError && site.isTopLevel) return UNKNOWN;
      throw error;
    } finally {
      thread.trace = caller;
    }
  };
}

function compileArguments(node: Call, context: Context): (frame: Frame) => CallArguments {
  const compile = (value: Expression): Evaluate => compileExpression(value, context);
  const plain = node.args.filter(isPositional).map(compile);
  const named = node.args.flatMap((each) => {
    if (each.kind !== "KeywordArgument") return [];
    const key: StrValue = {
      type: "string",
      value: interned(utf8Bytes(each.keyword.name)),
      origin: context.site(each.keyword),
    };
    return [{ key, value: compile(each.value) }];
  });
  const starred = node.args.flatMap((each) =>
    each.kind === "StarArgument" ? [{ stars: each.stars, value: compile(each.value), site: context.site(each) }] : [],
  );
  return (frame) => {
    const positional = plain.map((value) => value(frame));
    const keywords = named.map(({ key, value }) => ({ key, value: value(frame) }));
    let unknownRest: CallArguments["unknownRest"];
    if (starred.length === 0) return { positional, keywords, unknownRest };
    for (const { stars, value, site } of starred) {
      const unpacked = value(frame);
      try {
        if (stars === "*") for (const each of elementsOf(unpacked)) positional.push(each);
        else addKeywords(keywords, unpacked);
        spend(positional.length + keywords.length);
      } catch (error) {
        frame.thread.recover(error, traceAt(site, frame), [unpacked]);
        unknownRest ??= stars;
      }
    }
    return { positional, keywords, unknownRest };
  };
}

function addKeywords(keywords: Entry<StrValue>[], table: Value): void {
  if (table.type !== "dict") throw wrongType(table, "What `**` unpacks", "a dict");
  const twice = keywords.find(({ key }) => table.entries.has(key.value))?.key;
  if (twice) {
    const message = `\`${textOf(twice.value)}\` is passed twice: by name, and in what \`**\` unpacks. Pass it once.`;
    throw new ProgramError(message, table.entries.get(twice.value)?.key);
  }
  for (const { key, value } of table.entries.values()) {
    if (key.type !== "string") throw wrongType(key, "Each key of what `**` unpacks", "a string");
    keywords.push({ key, value });
  }
}

export function valuesIn({ positional, keywords }: CallArguments): Value[] {
  return [...positional, ...keywords.map(({ value }) => value)];
}

/** Calls a value, at the place that the thread's trace gives. A call that fails is reported, and gives an unknown value. */
export function callValue(thread: Thread, callee: Value, args: CallArguments): Value {
  if (callee.type === "unknown")
    return callee.mayAct ? thread.runUnknownCode(valuesIn(args)) : callUnknownData(thread, args);
  try {
    if (callee.type === "builtin")
      return callee.effect === "mutates" && thread.uncertainty > 0 ? undecidable() : callee.call(args, thread);
    if (callee.type !== "function")
      throw new ProgramError(`Only a function can be called, not ${describeValue(callee)}.`);
    if (!callee.code.isRunning) return callee.code.run(thread, callee, args);
    throw new ProgramError(
      `\`${callee.code.name}\` is called while it is running, and Starlark forbids recursion. Use a \`for\` loop.`,
    );
  } catch (error) {
    const result = thread.recover(error, thread.here, sharedBy(callee, args));
    if (
      callee.type === "builtin" &&
      callee.effect === "mutates" &&
      error instanceof ProgramError &&
      callee.receiver &&
      thread.uncertainty === 0
    )
      Object.assign(callee.receiver, UNKNOWN);
    // The function did not run, so what it would have done is unknown.
    return afterSkipping(thread, callee, args, result);
  }
}

/** A method of unknown data, or a function of `proto`, declares nothing. It may still keep or change its arguments. */
function callUnknownData(thread: Thread, args: CallArguments): Value {
  const result = thread.escape(valuesIn(args));
  // It may be a list that now holds a function, through which other code could declare something.
  return result.mayAct ? thread.runUnknownCode([]) : result;
}

function afterSkipping(thread: Thread, callee: Value, args: CallArguments, result: UnknownValue): Value {
  const takesFunction = valuesIn(args).some(({ type }) => type === "function");
  return callee.type === "builtin" && callee.effect !== "acts" && !takesFunction ? result : thread.runUnknownCode([]);
}

function sharedBy(callee: Value, args: CallArguments): Value[] {
  if (callee.type !== "builtin") return [callee, ...valuesIn(args)];
  if (callee.effect === "reads") return [];
  const { receiver, effect } = callee;
  const ofReceiver = !receiver ? [] : effect === "shares" ? contentsOf(receiver) : [receiver];
  return [...ofReceiver, ...valuesIn(args), ...(args.unknownRest ? [UNKNOWN] : [])];
}
