import type { Thread } from "../../starlark/interpreter/thread.js";
import { int } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import { luciMessage } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { type Constant, defineFunction, type Parameter } from "../schema/function.js";
import { between } from "../schema/limits.js";
import { anything, duration, integer, messageOf, number, type Type } from "../schema/types.js";

const POLICY = "scheduler.config.TriggeringPolicy";
const GREEDY = int(1);
const LOGARITHMIC = int(2);
const NEWEST_FIRST = int(3);
const LEAST_BASE = 1.0001;

export const triggeringPolicy: Type = messageOf("scheduler.policy", POLICY);

export const SCHEDULER_CONSTANTS: readonly Constant[] = [
  { name: "scheduler.GREEDY_BATCHING_KIND", value: GREEDY, about: "The kind of `scheduler.greedy_batching`." },
  {
    name: "scheduler.LOGARITHMIC_BATCHING_KIND",
    value: LOGARITHMIC,
    about: "The kind of `scheduler.logarithmic_batching`.",
  },
  { name: "scheduler.NEWEST_FIRST_KIND", value: NEWEST_FIRST, about: "The kind of `scheduler.newest_first`." },
];

const atLeastOne = integer(between("lucicfg", 1));
const max_concurrent_invocations: Parameter = { type: atLeastOne, about: "How many builds may run at once." };
const max_batch_size: Parameter = { type: atLeastOne, about: "How many triggers one build may take." };
const pending_timeout: Parameter = { type: duration(), about: "How long a trigger may wait before it is dropped." };
const ABOUT_BASE = "The base of the logarithm. A larger one makes smaller batches.";

/** A `google.protobuf.Duration`. */
export function durationMessage(value: Value, thread: Thread): Value {
  return value instanceof Duration
    ? luciMessage("google.protobuf.Duration", { seconds: value.milliseconds / SECOND }, thread)
    : value;
}

function policyOf(kind: Value, call: CheckedCall, thread: Thread): Value {
  const field = (name: string): Value | undefined => (name in call.schema.parameters ? call.get(name) : undefined);
  const timeout = field("pending_timeout");
  const fields = {
    kind,
    max_concurrent_invocations: field("max_concurrent_invocations"),
    max_batch_size: field("max_batch_size"),
    log_base: kind.type === "unknown" ? kind : isKind(kind, LOGARITHMIC) ? field("log_base") : undefined,
    pending_timeout: timeout && durationMessage(timeout, thread),
  };
  return luciMessage(POLICY, fields, thread);
}

function isKind(kind: Value, wanted: { value: bigint }): boolean {
  return kind.type === "int" && kind.value === wanted.value;
}

export const policy = defineFunction({
  name: "scheduler.policy",
  about: "Says how waiting triggers are turned into builds.",
  parameters: {
    kind: { type: integer(), required: true, about: "One of the constants `scheduler.*_KIND`." },
    max_concurrent_invocations,
    max_batch_size,
    log_base: { type: anything, about: ABOUT_BASE },
    pending_timeout,
  },
  run(call, thread) {
    const kind = call.get("kind");
    const base = call.get("log_base");
    const refuse = (name: "log_base" | "pending_timeout", must: string): void =>
      call.object(name, call.get(name), must, { category: "evaluation-error", by: "lucicfg" });
    const isBase =
      base.type === "unknown" || ((base.type === "int" || base.type === "float") && base.value >= LEAST_BASE);
    if (isKind(kind, LOGARITHMIC) && !isBase) refuse("log_base", `be a number, ${LEAST_BASE} or more`);
    if (
      kind.type === "int" &&
      !isKind(kind, NEWEST_FIRST) &&
      call.isSet("pending_timeout") &&
      !call.hasFindingOn("pending_timeout")
    )
      refuse("pending_timeout", "be left out unless the kind is `NEWEST_FIRST_KIND`");
    return policyOf(kind, call, thread);
  },
});

export const greedyBatching = defineFunction({
  name: "scheduler.greedy_batching",
  about: "A triggering policy that puts as many waiting triggers into one build as it may.",
  parameters: { max_concurrent_invocations, max_batch_size },
  run: (call, thread) => policyOf(GREEDY, call, thread),
});

export const logarithmicBatching = defineFunction({
  name: "scheduler.logarithmic_batching",
  about: "A triggering policy whose batches grow with the logarithm of the number of waiting triggers.",
  parameters: {
    log_base: { type: number(between("lucicfg", LEAST_BASE)), required: true, about: ABOUT_BASE },
    max_concurrent_invocations,
    max_batch_size,
  },
  run: (call, thread) => policyOf(LOGARITHMIC, call, thread),
});

export const newestFirst = defineFunction({
  name: "scheduler.newest_first",
  about: "A triggering policy that builds the newest trigger first, one at a time.",
  parameters: { max_concurrent_invocations, pending_timeout },
  run: (call, thread) => policyOf(NEWEST_FIRST, call, thread),
});
