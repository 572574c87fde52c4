import { loadPackage } from "../../base/packages.js";

/** Text, single repetitions of a character, and escaped dots. Most patterns are like this, and need no parser loaded. */
const SIMPLE = /^(?:(?:[\w/.-]|\\\.)[+*]?){0,200}$/;

/** Why Go's RE2 syntax refuses a pattern, if it does. JavaScript's own dialect differs. */
export function regexpFault(pattern: string): string | undefined {
  if (SIMPLE.test(pattern)) return undefined;
  if (verdicts.size > 10_000) verdicts.clear();
  if (!verdicts.has(pattern)) verdicts.set(pattern, compileFault(pattern));
  return verdicts.get(pattern);
}

/** Configurations pass the same few patterns for every builder. */
const verdicts = new Map<string, string | undefined>();

function compileFault(pattern: string): string | undefined {
  const { RE2JS, RE2JSSyntaxException } = loadPackage("re2js");
  try {
    RE2JS.compile(pattern);
    return undefined;
  } catch (error) {
    return error instanceof RE2JSSyntaxException ? error.getDescription() : undefined;
  }
}
