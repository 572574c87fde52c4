// Runs a test that is written in Starlark, with the module `assert` as starlark-go's own tests have it.

import { catching } from "../../src/base/catching.js";
import { JSON_FUNCTIONS } from "../../src/lucicfg/lib/json.js";
import { Api, apiValue } from "../../src/lucicfg/schema/api.js";
import { Budget, limitReachedBy } from "../../src/starlark/budget.js";
import { type Definition, Methods } from "../../src/starlark/builtins/define.js";
import { AFTER_MISTAKE, FailError, type Failure, ifKnown } from "../../src/starlark/errors.js";
import { Thread } from "../../src/starlark/interpreter/thread.js";
import { Program } from "../../src/starlark/program.js";
import type { Trace } from "../../src/starlark/trace.js";
import { isTrue } from "../../src/starlark/values/compare.js";
import { struct } from "../../src/starlark/values/make.js";
import { binaryOperation } from "../../src/starlark/values/operators.js";
import { freeze } from "../../src/starlark/values/reach.js";
import type { Value } from "../../src/starlark/values/value.js";
import type { Parsed } from "../../src/syntax/parse/parse.js";

export interface Verdict {
  /** `undecided`: it depends on something that lucifmt does not model. */
  readonly outcome: "holds" | "undecided" | "wrong";
  readonly line: number;
  /** For a statement that has failed outside `assert.fails`, why it did. */
  readonly message?: string;
}

const JSON_API = new Api(() => JSON_FUNCTIONS);

function lineOf({ site }: Trace): number {
  return site.module.source.lineAt(site.start);
}

/** Our messages are our own, so this asks only whether the call fails. */
function fails(callee: Value, { host, budget, trace }: Thread): boolean {
  const failures: Failure[] = [];
  const trial = new Thread({ ...host, noteFailure: (failure) => failures.push(failure) }, budget);
  trial.trace = trace;
  const result = catching(FailError, () => trial.call(callee, { positional: [], keywords: [] }));
  if (result instanceof FailError || failures.length > 0) return true;
  if (result.type === "unknown") throw result.doubt;
  return false;
}

export function runAssertions(file: string, { source, module }: Parsed): Verdict[] {
  const verdicts: Verdict[] = [];
  const assertion = (holds: (thread: Thread, a: Value, b: Value) => boolean): Definition => ({
    takes: "a, b?",
    about: "An assertion.",
    run({ thread }, a, b) {
      const result = ifKnown(() => holds(thread, a, b));
      const decided = result ? "holds" : "wrong";
      verdicts.push({ outcome: result === undefined ? "undecided" : decided, line: lineOf(thread.here) });
    },
  });
  const comparing = (operator: string): Definition =>
    assertion((thread, a, b) => isTrue(binaryOperation(operator, a, b, thread)));
  const functions = new Methods<undefined>({
    eq: comparing("=="),
    ne: comparing("!="),
    lt: comparing("<"),
    contains: assertion((thread, a, b) => isTrue(binaryOperation("in", b, a, thread))),
    true: assertion((_, a) => isTrue(a)),
    fail: assertion(() => false),
    fails: assertion((thread, a) => fails(a, thread)),
    freeze: {
      takes: "value",
      about: "Freezes a value, and returns it.",
      run({ budget }, value) {
        freeze([value], budget);
        return value;
      },
    },
  });
  const assert = struct(functions.all(undefined));
  const own = new Map([
    ["assert", assert],
    ["freeze", assert.fields.get("freeze")],
  ]);
  const offered = (name: string): Value | undefined => own.get(name) ?? apiValue(JSON_API, name, undefined);
  const thread = new Thread(
    {
      predeclared: offered,
      load: () => (name) => offered(name) ?? AFTER_MISTAKE.code,
      noteFailure: ({ trace, message }) => verdicts.push({ outcome: "wrong", line: lineOf(trace), message }),
    },
    new Budget(0),
  );
  limitReachedBy(() => new Program({ file, source }, module).run(thread));
  return verdicts;
}
