interface Field {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  /** The largest step, if not `most`. */
  readonly longestStep?: number;
  /** The values' English names. */
  readonly words?: readonly string[];
  /** Forms of its own. Group 1 must be a value. */
  readonly special?: RegExp;
}

const MONTHS = "january february march april may june july august september october november december";
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday";

const SECOND: Field = { name: "second", least: 0, most: 59 };
const FIELDS: readonly Field[] = [
  { name: "minute", least: 0, most: 59 },
  { name: "hour", least: 0, most: 23 },
  { name: "day", least: 1, most: 31, special: /^(?:lw?|(.+)w)$/ },
  { name: "month", least: 1, most: 12, words: MONTHS.split(" ") },
  { name: "weekday", least: 0, most: 7, longestStep: 6, words: WEEKDAYS.split(" "), special: /^(.+)(?:l|#[1-5])$/ },
  { name: "year", least: 1970, most: 2099 },
];

const DURATION = /^\+?(?:0|(?:(?:\d+(?:\.\d*)?|\.\d+)(?:ns|us|\u00b5s|\u03bcs|ms|s|m|h))+)$/;

/** How a schedule would have to be for LUCI Scheduler to accept it, or undefined if it does. */
export function scheduleFault(schedule: string): string | undefined {
  if (/^(?:triggered|continuously)$|@(?:yearly|annually|monthly|weekly|daily|hourly)/.test(schedule)) return undefined;
  if (schedule.startsWith("with ")) {
    const interval = /^with (\S+) interval$/.exec(schedule)?.[1] ?? "";
    // Minus zero is zero.
    return DURATION.test(/[1-9]/.test(interval) ? interval : interval.replace(/^-(?=[\d.])/, ""))
      ? undefined
      : "have the form `with 90m interval`, in `h`, `m` or `s`";
  }
  const written = schedule.toLowerCase().trim().split(/\s+/);
  if (written.length < 5) return "be `triggered`, `continuously`, `with 10m interval`, or five cron fields";
  const bad = (written.length >= 7 ? [SECOND, ...FIELDS] : FIELDS).find(
    (field, index) => !accepts(field, written[index] ?? "*"),
  );
  return bad && `have a valid ${bad.name} field, with values from ${bad.least} to ${bad.most}`;
}

function accepts(field: Field, written: string): boolean {
  const items = written.split(",");
  const wildcard = items.findIndex((item) => item === "*" || item === "?");
  return items.slice(0, wildcard < 0 ? undefined : wildcard).every((item) => item === "" || acceptsItem(field, item));
}

function acceptsItem(field: Field, item: string): boolean {
  const isValue = (text: string): boolean =>
    /^0?(?:0|[1-9]\d*)$/.test(text)
      ? Number(text) >= field.least && Number(text) <= field.most
      : !!field.words?.some((word) => text === word || text === word.slice(0, 3));
  const special = field.special?.exec(item);
  if (special && (special[1] === undefined || isValue(special[1]))) return true;
  const [, from, to, step] = /^([^-/]+)(?:-([^-/]+))?(?:\/(\d+))?$/.exec(item) ?? [];
  if (
    from === undefined ||
    (step !== undefined && (Number(step) < 1 || Number(step) > (field.longestStep ?? field.most)))
  )
    return false;
  return to === undefined ? from === "*" || isValue(from) : isValue(from) && isValue(to);
}
