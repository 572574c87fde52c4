// Runs the interpreter on the test scripts of starlark-go, and counts the assertions that hold.
//
//   npm run starlark-tests -- DIRECTORY      its `starlark/testdata`, as Debian's golang-starlark-dev installs it
import fs from "node:fs";
import path from "node:path";
import { catching } from "../../src/base/catching.js";
import { tally } from "../../src/base/multimap.js";
import { withinBudget } from "../../src/evaluate/budget.js";
import { FailError, ifDecidable } from "../../src/evaluate/errors.js";
import { callValue } from "../../src/evaluate/interpreter/calls.js";
import { Thread } from "../../src/evaluate/interpreter/thread.js";
import { Modules } from "../../src/evaluate/modules.js";
import { binaryOperation } from "../../src/evaluate/values/arithmetic.js";
import { areEqual, truthOf } from "../../src/evaluate/values/compare.js";
import { freeze } from "../../src/evaluate/values/containers.js";
import { NONE_VALUE, struct, UNKNOWN } from "../../src/evaluate/values/make.js";
import type { CallArguments, UnknownValue, Value } from "../../src/evaluate/values/value.js";
import { engineOn } from "../../src/library/engine.js";
import { LOADER_ROOT, memoryLoader } from "../../src/library/loaders.js";
import { starFilesIn } from "../reference.js";

/** These test what lucicfg does not offer, or measure time. */
const SKIPPED = /^(?:benchmark|math|module|proto|recursion|time|while)\.star$/;

type Outcome = "holds" | "undecided" | "wrong";
const outcomes: Outcome[] = [];

function note(outcome: Outcome, { trace }: Thread): Value {
  outcomes.push(outcome);
  const { module, start } = trace?.site ?? {};
  const line = module?.source.lineAt(start ?? 0) ?? 0;
  const text = module?.source.text.split("\n")[line - 1]?.trim();
  if (outcome !== "holds") console.log(`${outcome}: ${path.basename(module?.file ?? "")}:${line}: ${text}`);
  return NONE_VALUE;
}

function builtin(name: string, body: (a: Value, b: Value, thread: Thread) => Value): [string, Value] {
  const call = ({ positional: [a = UNKNOWN, b = UNKNOWN] }: CallArguments, thread: Thread): Value => body(a, b, thread);
  return [name, { type: "builtin", name, effect: "reads", call }];
}

function assertion(name: string, holds: (a: Value, b: Value) => boolean | undefined): [string, Value] {
  return builtin(name, (a, b, thread) => {
    const verdict = ifDecidable(() => holds(a, b));
    return note(verdict === undefined ? "undecided" : verdict ? "holds" : "wrong", thread);
  });
}

/** Our messages are our own, so this asks only whether the call fails. */
const fails = builtin("fails", (callee, _, thread) => {
  const trial = new Thread(thread.host);
  trial.trace = thread.trace;
  const result = catching(FailError, () => callValue(trial, callee, { positional: [], keywords: [] }));
  const hasFailed = result instanceof FailError || trial.faults.length > 0;
  return note(hasFailed ? "holds" : result.type === "unknown" ? "undecided" : "wrong", thread);
});

const ASSERT = struct([
  assertion("eq", areEqual),
  assertion("ne", (a, b) => !areEqual(a, b)),
  assertion("true", truthOf),
  assertion("lt", (a, b) => truthOf(binaryOperation("<", a, b))),
  assertion("contains", (a, b) => truthOf(binaryOperation("in", b, a))),
  assertion("fail", () => false),
  fails,
]);

class TestModules extends Modules {
  override load(reference: string): ReadonlyMap<string, Value> | UnknownValue {
    if (reference === "json.star") return new Map([["json", this.predeclared("json") ?? UNKNOWN]]);
    const freezing = builtin("freeze", (value) => (freeze([value]), value));
    return new Map([["assert", ASSERT], freezing]);
  }
}

const [directory] = process.argv.slice(2);
if (directory === undefined) throw new Error("Usage: npm run starlark-tests -- DIRECTORY");
let refused = 0;
for (const name of starFilesIn(directory).filter((each) => !SKIPPED.test(each))) {
  let linesAbove = 0;
  for (const chunk of fs.readFileSync(path.join(directory, name), "utf8").split(/^---$/m)) {
    const text = "\n".repeat(linesAbove) + chunk;
    linesAbove += chunk.split("\n").length - 1;
    const { graph } = engineOn(memoryLoader({ [name]: text }));
    const [file, main] = [path.join(LOADER_ROOT, name), { root: LOADER_ROOT, definition: undefined }];
    const modules = new TestModules(graph, main, []);
    if (!graph.parsed(file)) refused++;
    withinBudget(0, () => modules.execute({ file, package: main }));
    // `###` marks a line that has to fail.
    for (const { trace, message } of modules.thread.faults) {
      if (chunk.includes("###") || message.includes("is not defined")) continue;
      modules.thread.trace = trace;
      note("wrong", modules.thread);
    }
  }
}
console.table({ ...Object.fromEntries(tally(outcomes)), "chunks that do not parse": refused });
