/** Control characters, line separators, the byte order mark, and what reverses the direction of text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** Text that is safe on a terminal and stays on one line. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u${code}`;
  });
}

/** JSON that is safe on a terminal, and means the same. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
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
