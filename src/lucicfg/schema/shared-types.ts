// The types that parameters of several functions have.
import { isCallable } from "../../starlark/interpreter/thread.js";
import { textOf } from "../../starlark/values/make.js";
import { leavesDirectory } from "../labels.js";
import { matching, onText, regexpFor, type Limit, type Refuser } from "./limits.js";
import { regexpFault } from "./regexp.js";
import { scheduleFault } from "./schedule.js";
import { anyString, listOf, plainType, string, type Type } from "./types.js";

export const strings: Type = listOf(anyString());
export const callable: Type = plainType("function", "a function", isCallable);

export function isHostName(text: string): boolean {
  return text.split(".").every((label) => /^(?!-)[a-zA-Z0-9-]+(?<!-)$/.test(label));
}

export function isEmail(text: string): boolean {
  const [local = "", host = "", surplus] = text.split("@");
  const isLocal = local.split(".").every((part) => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(part));
  return isLocal && surplus === undefined && host.includes(".") && isHostName(host);
}

export const hostName: Type = string(
  onText("invalid-url", "lucicfg", "be a bare host name, such as `example.appspot.com`", isHostName),
);

/** lucicfg looks for `https://` anywhere in it, so `git+https://` passes. */
export function repositoryUrl(...limits: Limit[]): Type {
  return string(
    onText("invalid-url", "lucicfg", "start with `https://`", (text) => /https:\/\/(?:[^\n]|$)/.test(text)),
    onText("invalid-url", "lucicfg", "not end in `.git`", (text) => !text.endsWith(".git")),
    ...limits,
    onText("evaluation-error", "lucicfg", "name a host", (text) => /https:\/\/[^\n]/.test(text)),
  );
}

/** Here too, lucicfg lets any text stand in front. */
export function imageUrl(...limits: Limit[]): Type {
  const isImage = (text: string): boolean => /https:\/\/storage\.googleapis\.com\/[^\n]/.test(text);
  return string(
    onText("invalid-url", "lucicfg", "be a path under `https://storage.googleapis.com/`", isImage),
    ...limits,
  );
}

export const INSIDE_OUTPUT: Limit = onText(
  "evaluation-error",
  "lucicfg",
  "stay inside the output directory",
  (text) => !leavesDirectory(text),
);

export const SCHEDULE: Limit = {
  category: "invalid-schedule",
  by: "Scheduler",
  judge(value, budget) {
    if (value.type !== "string") return undefined;
    budget.spend(100 + 4 * value.value.length);
    return scheduleFault(textOf(value.value));
  },
};

export const schedule: Type = string(SCHEDULE);

export function experimentName(by: Refuser): Limit {
  return matching("invalid-name", by, "[a-z][a-z0-9_]*(\\.[a-z][a-z0-9_]*)*");
}

/** A pattern that does not parse is left to `invalid-regexp`. */
export function refPattern(by: Refuser, must: string, accepts: (text: string) => boolean): Limit {
  return onText(
    "invalid-ref-pattern",
    by,
    must,
    (text, budget) => accepts(text) || regexpFault(text, budget) !== undefined,
  );
}

/** A regular expression that the service anchors at both ends. */
export function anchoredPatternLimits(by: Refuser): Limit[] {
  const isUnanchored = (text: string): boolean => !text.startsWith("^") && !text.endsWith("$");
  return [regexpFor(by), refPattern(by, "have no `^` or `$`, since it is anchored anyway", isUnanchored)];
}

export function anchoredPattern(by: Refuser, ...limits: Limit[]): Type {
  return string(...anchoredPatternLimits(by), ...limits);
}

export const REF_PREFIX_FORM = "start with fixed text such as `refs/heads/`, as in `refs/heads/.+`";

/** The refs that Scheduler or Milo watches. */
export function watchedRefs(by: Refuser): Type {
  const hasPrefix = (text: string): boolean => /^refs\/.*\//s.test(fixedPrefix(text) ?? "refs//");
  return listOf(anchoredPattern(by, refPattern(by, REF_PREFIX_FORM, hasPrefix)));
}

/** The text with which every match starts, or undefined if that is not plain to see. */
export function fixedPrefix(pattern: string): string | undefined {
  const [written = ""] = /^(?:[^\\.+*?()[{^$]|\\[!-/:-@[-`{-~])*/.exec(pattern) ?? [];
  const stop = pattern.charAt(written.length);
  if (pattern.includes("|") || ["(", "[", "{", "\\"].includes(stop)) return undefined;
  const prefix = written.replace(/\\(.)/g, "$1");
  return stop === "*" || stop === "?" ? prefix.slice(0, -1) : prefix;
}
