/** Whether a text fits a pattern in which `*` stands for any text. It takes linear time, unlike a regular expression. */
export function matchesWildcards(pattern: string, text: string): boolean {
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop();
  if (last === undefined) return text === pattern;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** Like `matchesWildcards`, but the pattern may leave out a name's first part, as `linux` does of `ci/linux`. */
export function matchesName(pattern: string, name: string): boolean {
  return [name, name.replace(/^[^/]*\//, "")].some((each) => matchesWildcards(pattern, each));
}
