/**
 * Control characters, line separators, the byte order mark, what reverses the direction of text, and broken characters.
 */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\p{Surrogate}]/gu;

/** CI services run `##[command]` wherever it stands in a line of their log, and `::command` at the start of one. */
const LOG_COMMAND = /(?<=##(?:vso)?)\[/g;

/** Text that is safe on a terminal and in a log, and stays on one line. */
export function visible(text: string): string {
  return text.replace(UNSAFE, escaped).replace(LOG_COMMAND, escaped);
}

/** A path for the start of a line. */
export function visiblePath(path: string): string {
  return visible(/^\s*::/.test(path) ? `./${path}` : path);
}

/** A line of source that is shown with nothing but white space before it. */
export function visibleLine(line: string): string {
  return visible(line).replace(/(?<=^\s*):(?=:)/, escaped);
}

function escaped(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u${code}`;
}

/** JSON that is safe on a terminal, and means the same. */
export function safeJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(UNSAFE, escape).replace(LOG_COMMAND, escape);
}

/** The items of a JSON list, one on each line. */
export function* jsonLines<Item>(items: Iterable<Item>, shape: (item: Item) => unknown): Iterable<string> {
  let separator = "\n";
  for (const item of items) {
    yield separator + safeJson(shape(item));
    separator = ",\n";
  }
  if (separator !== "\n") yield "\n";
}
