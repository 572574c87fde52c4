import { loadPackage } from "../../base/packages.js";

// A corner of RE2's syntax in which nothing can be wrong. Most patterns stay in it, and then no parser need be loaded.
const ESCAPE = String.raw`\\[dsw.+*?()[\]{}|^$/_-]`;
const CLASS = String.raw`\[\^?(?:a-z|A-Z|0-9|[\w/.+@]|${ESCAPE})+-?\]`;
const ITEM = String.raw`(?:[\w/.:@=, -]|${ESCAPE}|${CLASS})(?:[+*?]\??)?`;
const GROUP = String.raw`\((?:\?:)?(?:${ITEM}|\|)*\)[+*?]?`;
const SIMPLE = new RegExp(`^(?:${ITEM}|${GROUP}|[|^$])*$`);
const MAX_SIMPLE_LENGTH = 200;

/** Why Go's RE2 syntax refuses a pattern, if it does. JavaScript's own dialect differs. */
export function regexpFault(pattern: string): string | undefined {
  if (pattern.length <= MAX_SIMPLE_LENGTH && SIMPLE.test(pattern)) return undefined;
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
