// The types of `google.protobuf` that JSON spells as one string.
import { int, str, textIn } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import { camelCase } from "./descriptors.js";
import type { Field, MessageSchema } from "./schema.js";

/** Both directions give undefined for what is out of range. */
interface Spelling {
  readonly print: (fields: Readonly<Record<string, readonly Value[] | undefined>>) => string | undefined;
  readonly read: (text: string) => Readonly<Record<string, readonly Value[]>> | undefined;
}

const MAX_DURATION = 315_576_000_000;
const [FIRST_SECOND, LAST_SECOND] = [-62_135_596_800, 253_402_300_799];

function numberIn([value]: readonly Value[] = []): number {
  return value?.type === "int" ? Number(value.value) : 0;
}

/** With no, three, six or nine digits. */
function fractionOf(nanos: number): string {
  return `.${String(Math.abs(nanos)).padStart(9, "0")}`.replace(/\.?(?:000)+$/, "");
}

function nanosIn(fraction = ""): number {
  return Number(fraction.padEnd(9, "0"));
}

const duration: Spelling = {
  print(fields) {
    const [seconds, nanos] = [numberIn(fields.seconds), numberIn(fields.nanos)];
    if (Math.abs(seconds) > MAX_DURATION || Math.abs(nanos) >= 1e9 || seconds * nanos < 0) return undefined;
    return `${seconds < 0 || nanos < 0 ? "-" : ""}${Math.abs(seconds)}${fractionOf(nanos)}s`;
  },
  read(text) {
    const [whole, sign, seconds, fraction] = /^([+-]?)(?=[\d.])(0|[1-9]\d*)?(?:\.(\d{0,9}))?s$/.exec(text) ?? [];
    if (whole === undefined || Number(seconds ?? 0) > MAX_DURATION) return undefined;
    const signed = (number: number): Value[] => [int(sign === "-" ? -number : number)];
    return { seconds: signed(Number(seconds ?? 0)), nanos: signed(nanosIn(fraction)) };
  },
};

const timestamp: Spelling = {
  print(fields) {
    const [seconds, nanos] = [numberIn(fields.seconds), numberIn(fields.nanos)];
    if (seconds < FIRST_SECOND || seconds > LAST_SECOND || nanos < 0 || nanos >= 1e9) return undefined;
    return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${fractionOf(nanos)}Z`;
  },
  read(text) {
    const [, time = "", fraction, zone] =
      /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
    const seconds = Date.parse(time + zone) / 1000;
    // JavaScript takes 30 February for a day in March.
    if (!(seconds >= FIRST_SECOND && seconds <= LAST_SECOND) || !new Date(`${time}Z`).toISOString().startsWith(time))
      return undefined;
    return { seconds: [int(seconds)], nanos: [int(nanosIn(fraction))] };
  },
};

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const isPath = (text: string): boolean => /^[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*$/.test(text);

const fieldMask: Spelling = {
  print({ paths = [] }) {
    const texts = paths.map((each) => textIn(each) ?? "");
    return texts.every((each) => isPath(each) && snakeCase(camelCase(each)) === each)
      ? texts.map(camelCase).join(",")
      : undefined;
  },
  read(text) {
    const paths = text.trim() === "" ? [] : text.trim().split(",");
    return paths.every((each) => isPath(each) && !each.includes("_"))
      ? { paths: paths.map((each) => str(snakeCase(each))) }
      : undefined;
  },
};

export const SPELLINGS: ReadonlyMap<string, Spelling> = new Map([
  ["google.protobuf.Duration", duration],
  ["google.protobuf.Timestamp", timestamp],
  ["google.protobuf.FieldMask", fieldMask],
]);

export const [ANY, VALUE, NULL_VALUE] = ["google.protobuf.Any", "google.protobuf.Value", "google.protobuf.NullValue"];

/** The one field of a wrapper, a `Struct` or a `ListValue`, which JSON has in place of the message. */
export function onlyFieldOf({ name, fields }: MessageSchema): Field | undefined {
  const isWrapper = /^google\.protobuf\.(?:Struct|(?:List|Double|Float|U?Int(?:32|64)|Bool|String|Bytes)Value)$/.test(
    name,
  );
  return isWrapper ? [...fields.values()][0] : undefined;
}
