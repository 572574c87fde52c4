import type { RE2JS } from "re2js";
import { memoizeWeakly } from "../../base/memo.js";
import { loadPackage } from "../../base/packages.js";
import type { Budget } from "../../starlark/budget.js";

// A subset of RE2's syntax in which every pattern is valid. Most patterns are in it, and then no parser is loaded.
const ESCAPE = String.raw`\\[dsw.+*?()[\]{}|^$/_-]`;
const CLASS = String.raw`\[\^?(?:a-z|A-Z|0-9|[\w/.+@]|${ESCAPE})+-?\]`;
const ITEM = String.raw`(?:[\w/.:@=, -]|${ESCAPE}|${CLASS})(?:[+*?]\??)?`;
const GROUP = String.raw`\((?:\?:)?(?:${ITEM}|\|)*\)[+*?]?`;
const SIMPLE = new RegExp(`^(?:${ITEM}|${GROUP}|[|^$])*$`);
const MAX_SIMPLE_LENGTH = 200;

const STEPS_PER_INSTRUCTION = 60;

/** Why Go's RE2 syntax refuses a pattern, if it does. JavaScript's own dialect differs. */
export function regexpFault(pattern: string, budget: Budget): string | undefined {
  budget.spend(pattern.length);
  if (pattern.length <= MAX_SIMPLE_LENGTH && SIMPLE.test(pattern)) return undefined;
  const compiled = compileRegexp(pattern, budget);
  return typeof compiled === "string" ? compiled : undefined;
}

/**
 * Configurations pass the same few patterns for every builder, so each run compiles a pattern, and pays for it, once.
 */
const compiledByRun = memoizeWeakly<Budget, Map<string, RE2JS | string>>(() => new Map());

/** The compiled pattern, or why it is refused. */
export function compileRegexp(pattern: string, budget: Budget): RE2JS | string {
  const known = compiledByRun(budget);
  if (!known.has(pattern)) budget.spend(STEPS_PER_INSTRUCTION * (10 + sizeOfRegexp(pattern)));
  const compiled = known.get(pattern) ?? compile(pattern);
  known.set(pattern, compiled);
  return compiled;
}

/**
 * The most instructions that a pattern can take. `x{n}` copies `x`, up to 1,000 times in all, and `\p` is a large
 * table.
 */
export function sizeOfRegexp(pattern: string): number {
  const counts = Array.from(pattern.matchAll(/\{\d*,?(\d+),?\}/g), ([form]) =>
    Math.max(...(form.match(/\d+/g) ?? []).map(Number)),
  );
  const copies = counts.reduce((product, count) => Math.min(1000, product * Math.max(1, count)), 1);
  return pattern.length * copies + 200 * (pattern.match(/\\p|\(\?[a-z]*i/gi)?.length ?? 0);
}

/** The one text that a pattern is meant to match, if it is plain. A bare `.` counts as a dot. */
export function plainTextOf(pattern: string): string | undefined {
  const unescaped = pattern.replace(/\\[^\w]|\[\.\]/g, "");
  return /[\\+*?()|[\]{}^$]/.test(unescaped) ? undefined : pattern.replace(/\\(.)|\[(\.)\]/g, "$1$2");
}

function compile(pattern: string): RE2JS | string {
  const { RE2JS, RE2JSSyntaxException } = loadPackage("re2js");
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    if (error instanceof RE2JSSyntaxException) return error.getDescription();
    throw error;
  }
}
