import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { regexpFault } from "../../src/analysis/luci/regexp.js";
import { defineCheck } from "../../src/lint/check.js";
import { inspectValues, type Judge, text, type ValueRule } from "./value-rules.js";

/** A pattern that does not parse is left to `invalid-regexp`. */
function pattern(must: string, accepts: (value: string) => boolean): Judge {
  return text(must, (value) => accepts(value) || regexpFault(value) !== undefined);
}

const UNANCHORED = pattern(
  "have no `^` or `$`, since it is anchored anyway",
  (value) => !value.startsWith("^") && !value.endsWith("$"),
);
const FIXED_PREFIX = pattern("start with fixed text such as `refs/heads/`, as in `refs/heads/.+`", (value) => {
  const prefix = fixedPrefix(value);
  return prefix === undefined || /^refs\/.*\//s.test(prefix);
});
const NO_GLOB = pattern(
  "end in `/.+`, since the Git glob `/*` matches nothing below that path",
  (value) => !/^[^\\.+*?()|[{^$]*\/\*$/.test(value),
);

/** The text with which every match starts, or undefined if that is not plain to see. */
function fixedPrefix(value: string): string | undefined {
  const [written = ""] = /^(?:[^\\.+*?()[{^$]|\\[!-/:-@[-`{-~])*/.exec(value) ?? [];
  const stop = value.charAt(written.length);
  if (value.includes("|") || ["(", "[", "{", "\\"].includes(stop)) return undefined;
  const prefix = written.replace(/\\(.)/g, "$1");
  return stop === "*" || stop === "?" ? prefix.slice(0, -1) : prefix;
}

const POLLER = { of: ["luci.gitiles_poller"], part: "elements", by: "Scheduler" } as const;
const CONSOLE = { of: ["luci.console_view"], parameters: ["refs"], part: "elements", by: "Milo" } as const;

const RULES: ValueRule[] = [
  { ...POLLER, parameters: ["refs", "path_regexps", "path_regexps_exclude"], judge: UNANCHORED },
  { ...POLLER, parameters: ["refs"], judge: FIXED_PREFIX },
  { ...CONSOLE, judge: UNANCHORED },
  { ...CONSOLE, judge: FIXED_PREFIX },
  {
    of: ["cq.refset"],
    parameters: ["refs", "refs_exclude"],
    part: "elements",
    by: "Change Verifier",
    verb: "misreads",
    judge: NO_GLOB,
  },
];

export const invalidRefPattern = defineCheck({
  name: "invalid-ref-pattern",
  group: "semantic",
  default: "advice",
  summary: "A pattern for Git refs is refused by LUCI, or cannot match what it seems to.",
  why: "These are regular expressions, anchored at both ends. `refs/heads/*` matches only slashes after `refs/heads`.",
  example: {
    bad: 'REFS = cq.refset("https://demo.googlesource.com/demo", refs = ["refs/heads/*"])',
    good: 'REFS = cq.refset("https://demo.googlesource.com/demo", refs = ["refs/heads/.+"])',
  },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
