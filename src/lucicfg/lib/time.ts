import { quoted } from "../../base/wording.js";
import { notModelled, ProgramError } from "../../starlark/errors.js";
import { asInt } from "../../starlark/values/describe.js";
import { str, textOf } from "../../starlark/values/make.js";
import { binaryOperation } from "../../starlark/values/operators.js";
import type { Value } from "../../starlark/values/value.js";
import { Duration, HOUR, MINUTE, SECOND } from "../duration.js";
import { valueOf } from "../protos.js";
import { type Constant, defineFunction, type FunctionSchema } from "../schema/function.js";
import { anyString, integer, plainType } from "../schema/types.js";

function unit(name: string, milliseconds: bigint, about = `The duration of one ${name}.`): Constant {
  return { name: `time.${name}`, value: new Duration(milliseconds), about };
}

export const TIME_CONSTANTS: readonly Constant[] = [
  unit("zero", 0n, "A duration of no time."),
  unit("millisecond", 1n),
  unit("second", SECOND),
  unit("minute", MINUTE),
  unit("hour", HOUR),
  unit("day", 24n * HOUR),
  unit("week", 7n * 24n * HOUR),
  {
    name: "time.short_date",
    value: str("2006-01-02 15:04:05"),
    about: "The layout of a date and time for `time.epoch`.",
  },
];

const anyDuration = plainType(
  "duration",
  "a duration, such as `30 * time.minute`",
  (value) => value instanceof Duration,
);

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/** The numbers of the days in a text such as `Mon-Fri,Sun`, from 1 for Monday. */
function daysIn(spec: string, culprit: Value): number[] {
  const isListed = DAYS.map(() => false);
  for (const term of spec.split(",").filter((each) => each.trim() !== "")) {
    const [first = -1, last = first, surplus] = term.split("-").map((name) => DAYS.indexOf(name.trim().toLowerCase()));
    if (first < 0 || last < first || surplus !== undefined)
      throw new ProgramError(`${quoted(term.trim())} is no day such as \`Mon\`, and no range such as \`Mon-Fri\`.`, {
        culprit,
      });
    isListed.fill(true, first, last + 1);
  }
  return isListed.flatMap((is, index) => (is ? [index + 1] : []));
}

export const TIME_FUNCTIONS: readonly FunctionSchema<unknown>[] = [
  defineFunction({
    name: "time.duration",
    about: "Makes a duration.",
    positional: 1,
    parameters: { milliseconds: { type: integer(), required: true, about: "Its length in milliseconds." } },
    make: (call) => new Duration(asInt(call.get("milliseconds"), "`milliseconds`")),
  }),
  defineFunction({
    name: "time.truncate",
    about: "Rounds a duration down to a multiple of another one.",
    positional: 2,
    parameters: {
      duration: { type: anyDuration, required: true, about: "The duration to round." },
      precision: { type: anyDuration, required: true, about: "The unit, such as `time.minute`." },
    },
    run(call, thread) {
      const precision = call.get("precision");
      return binaryOperation("*", binaryOperation("//", call.get("duration"), precision, thread), precision, thread);
    },
  }),
  defineFunction({
    name: "time.days_of_week",
    about: "Lists the numbers of some days of the week, from 1 for Monday.",
    positional: 1,
    parameters: {
      spec: { type: anyString(), required: true, about: "Days and ranges of days, such as `Mon-Fri,Sun`." },
    },
    make(call) {
      call.budget.spend(4 * call.bytes("spec").length);
      return valueOf(daysIn(textOf(call.bytes("spec")), call.get("spec")));
    },
  }),
  defineFunction({
    name: "time.epoch",
    about: "Gives the Unix time of a date, in seconds.",
    positional: 3,
    parameters: {
      layout: {
        type: anyString(),
        required: true,
        about: "How the date is written, as Go has it, such as `time.short_date`.",
      },
      value: { type: anyString(), required: true, about: "The date." },
      location: { type: anyString(), required: true, about: "The time zone, such as `America/Los_Angeles`." },
    },
    make: () => notModelled("`time.epoch`").data,
  }),
];
