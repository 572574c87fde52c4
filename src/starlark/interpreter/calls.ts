import { isPositional } from "../../syntax/shapes.js";
import type { Call, KeywordArgument } from "../../syntax/tree.js";
import { AFTER_MISTAKE, FailError } from "../errors.js";
import type { Site } from "../trace.js";
import { unwrapped } from "../values/collections.js";
import { wrongType } from "../values/describe.js";
import { elementsOf } from "../values/iterate.js";
import type { CallArguments, Entry, Str, Unknown, Value } from "../values/value.js";
import { type Compiler, inTurn } from "./compiler.js";
import type { Evaluate, Frame } from "./frame.js";

export function compileCall(node: Call, left: Evaluate, compiler: Compiler): Evaluate {
  const site = compiler.site(node.callee, node);
  const gather = compileArguments(node, compiler);
  return (frame) => {
    const { thread } = frame;
    const callee = left(frame);
    const args = gather(frame);
    const caller = thread.trace;
    thread.trace = { site, caller };
    thread.onCall?.(site, callee);
    try {
      return thread.call(callee, args);
    } catch (error) {
      // After `fail`, the run goes on at the top level of the module.
      if (error instanceof FailError && site.isTopLevel) return AFTER_MISTAKE.code;
      throw error;
    } finally {
      thread.trace = caller;
    }
  };
}

class Arguments implements CallArguments {
  unknownPositional: Unknown | undefined = undefined;
  unknownKeywords: Unknown | undefined = undefined;
  repeated: Str | undefined = undefined;

  constructor(
    readonly positional: Value[],
    readonly keywords: Entry<Str>[],
  ) {}

  addPositional(items: Value, site: Site, frame: Frame): void {
    try {
      const elements = elementsOf(items, frame.thread.budget);
      frame.thread.budget.spend(elements.length);
      for (const each of elements) this.positional.push(each);
    } catch (error) {
      this.unknownPositional = frame.recover(error, site, [items]);
    }
  }

  addKeywords(wrapper: Value, site: Site, frame: Frame): void {
    const table = unwrapped(wrapper);
    try {
      if (table.type !== "dict") throw wrongType(table, "What `**` unpacks", "a dict");
      frame.thread.budget.spend(2 * table.known.size + this.keywords.length);
      const twice = this.keywords.filter(({ key }) => table.known.has(key.value)).map(({ key }) => key.value);
      for (const entry of table.known.values()) {
        if (!isKeyword(entry)) throw wrongType(entry.key, "Each key of what `**` unpacks", "a string");
        if (twice.length > 0 && twice.includes(entry.key.value)) this.repeated ??= entry.key;
        else this.keywords.push(entry);
      }
      this.unknownKeywords = table.unseen;
    } catch (error) {
      this.unknownKeywords = frame.recover(error, site, [table]);
    }
  }
}

function isKeyword(entry: Entry): entry is Entry<Str> {
  return entry.key.type === "string";
}

const NO_KEYWORDS: readonly Entry<Str>[] = [];

function compileArguments({ args }: Call, compiler: Compiler): (frame: Frame) => CallArguments {
  const plain = args.filter(isPositional).map((each) => compiler.expression(each));
  const positional = inTurn(plain);
  if (plain.length === args.length) return (frame) => ({ positional: positional(frame), keywords: NO_KEYWORDS });
  const named = args.filter((each) => each.kind === "KeywordArgument");
  const keywords = compileKeywords(named, compiler);
  if (plain.length + named.length === args.length)
    return (frame) => ({ positional: positional(frame), keywords: keywords(frame) });

  const starred = args
    .filter((each) => each.kind === "StarArgument")
    .map((each) => ({ stars: each.stars, value: compiler.expression(each.value), site: compiler.site(each) }));
  return (frame) => {
    const all = new Arguments(positional(frame), keywords(frame));
    for (const { stars, value, site } of starred) {
      if (stars === "*") all.addPositional(value(frame), site, frame);
      else all.addKeywords(value(frame), site, frame);
    }
    return all;
  };
}

function compileKeywords(nodes: readonly KeywordArgument[], compiler: Compiler): (frame: Frame) => Entry<Str>[] {
  const parts = nodes.map(({ keyword, value }): { key: Str; value: Evaluate } => ({
    key: {
      type: "string",
      value: compiler.bytesOf(keyword.name),
      origin: compiler.site(keyword),
      source: undefined,
      parts: undefined,
    },
    value: compiler.expression(value),
  }));
  return (frame) => {
    const keywords: Entry<Str>[] = [];
    for (const { key, value } of parts) keywords.push({ key, value: value(frame) });
    return keywords;
  };
}
