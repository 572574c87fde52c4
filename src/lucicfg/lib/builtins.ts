// The functions that lucicfg predeclares outside the namespaces of its documented API.

import { failWith } from "../../starlark/builtins/fail.js";
import { str } from "../../starlark/values/make.js";
import { defineFunction } from "../schema/function.js";
import { between } from "../schema/limits.js";
import { anything, integer } from "../schema/types.js";
import type { Script } from "../script.js";
import { placeIn, Stacktrace } from "../stacktrace.js";

export const exec = defineFunction<"module", Script>({
  name: "exec",
  about: "Runs another module for its declarations, and gives a struct of its globals.",
  positional: 1,
  parameters: {
    module: { type: anything, required: true, about: "The path of the module, such as `//builders/ci.star`." },
  },
  isNative: true,
  effect: "acts",
  run: (call, _, { modules }) => modules.exec(call.get("module")),
});

export const fail = defineFunction({
  name: "fail",
  about: "Stops the program with a message.",
  varargs: true,
  parameters: {
    sep: { type: anything, about: "What stands between the parts of the message. By default that is a space." },
    trace: { type: anything, about: "The stack trace to show, such as that of a node." },
  },
  isNative: true,
  effect: "reads",
  run(call, thread) {
    const mentioned = call.rest;
    // A finding shows a trace as its place, and not in its message.
    const parts = mentioned.filter((part) => !(part instanceof Stacktrace));
    failWith(thread, parts, call.get("sep"), { place: placeIn(call.get("trace")), mentioned });
  },
  mayRun: (_, doubt) => doubt.data,
});

export const stacktrace = defineFunction({
  name: "stacktrace",
  about: "Gives the calls that are in progress, for the `trace` of an error or a node.",
  positional: 1,
  parameters: {
    skip: { type: integer(between("lucicfg", 0)), about: "How many of the innermost calls are left out." },
  },
  isNative: true,
  run(call, thread) {
    const skip = call.get("skip");
    let trace = thread.here;
    for (let left = skip.type === "int" ? skip.value : 0n; left > 0n && trace.caller && !trace.site.isTopLevel; left--)
      trace = trace.caller;
    return new Stacktrace(trace);
  },
});

export const interpreterContext = defineFunction<never, Script>({
  name: "__native__.interpreter_context",
  about:
    "Gives `LOAD` in a module that is being loaded, `EXEC` in one that is being executed, and `GEN` in a generator.",
  parameters: {},
  isNative: true,
  effect: "reads",
  run: (_call, _thread, { modules }) => str(modules.current?.how.toUpperCase() ?? "GEN"),
});

/** The interpreter has this function itself. */
export const structFunction = defineFunction({
  name: "struct",
  about: "Makes an immutable value with the keywords as its fields.",
  kwargs: true,
  parameters: {},
});
