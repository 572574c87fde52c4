/** A number with its noun: `1 file`, `2 files`. */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Text from a file as a message shows it: on one line, and cut short if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(shortened(text, 80));
}

/** Names for a message: `a`, `b` and `c`. */
export function listed(names: readonly string[], conjunction: "and" | "or" = "and"): string {
  const shown = names.slice(0, 8).map((name) => `\`${name}\``);
  const last = names.length > shown.length ? `${names.length - shown.length} more` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} ${conjunction} ${last}` : (last ?? "");
}

export const PLEASE_REPORT =
  "This is a fault in lucifmt. Please report it with this message, the command, the output of `lucifmt --version`, and a file that shows it.";

/** The cause of an error that should not have happened, and what to do about it. */
export function faultReport(error: unknown): string {
  return `${messageOf(error)}. ${PLEASE_REPORT}`;
}

/** A text cut to a length, with `...` where it is cut. */
export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 3).toWellFormed()}...` : text;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
