import { quoted } from "../../base/wording.js";
import { notModelled, ProgramError } from "../../starlark/errors.js";
import { asInt } from "../../starlark/values/describe.js";
import { int, str, textOf } from "../../starlark/values/make.js";
import { binaryOperation } from "../../starlark/values/operators.js";
import type { Value } from "../../starlark/values/value.js";
import { Duration, HOUR, MINUTE, SECOND } from "../duration.js";
import { valueOf } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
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

/** The layouts of Go that consist of these numbers and punctuation are modelled, and of the time zones UTC. */
const LAYOUT_PARTS = ["2006", "01", "02", "15", "04", "05"];

function epochOf(call: CheckedCall<"layout" | "value" | "location">): Value {
  const layout = call.bytes("layout");
  const date = call.bytes("value");
  call.budget.spend(200 + 8 * (layout.length + date.length));
  const parts = layout.match(/2006|0[1245]|15|[^]/g) ?? [];
  const numbers = parts.filter((part) => part.length > 1);
  const unknown = notModelled("`time.epoch` with this layout or time zone").data;
  if (parts.length > 30 || parts.some((part) => part.length === 1 && !" /:T-".includes(part))) return unknown;
  const patternOf = (part: string): string =>
    part === " "
      ? " +"
      : part === "15"
        ? "(\\d\\d?)"
        : part === "05"
          ? "(\\d\\d)(?:[.,]\\d+)?"
          : part.length > 1
            ? `(\\d{${part.length}})`
            : part;
  const match = new RegExp(`^${parts.map(patternOf).join("")}$`).exec(date);
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = LAYOUT_PARTS.map((part) =>
    numbers.includes(part) ? Number(match?.[numbers.lastIndexOf(part) + 1]) : undefined,
  );
  const time = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  if (!match || time.getUTCMonth() !== month - 1 || time.getUTCDate() !== day || minute > 59 || second > 59)
    throw new ProgramError(`${quoted(textOf(date))} is no date in the layout ${quoted(layout)}.`, {
      culprit: call.get("value"),
    });
  // Go counts nanoseconds in 64 bits, which overflow outside these years.
  return ["", "UTC"].includes(call.bytes("location")) && year > 1700 && year < 2200
    ? int(time.getTime() / 1000)
    : unknown;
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
    make: epochOf,
  }),
];
