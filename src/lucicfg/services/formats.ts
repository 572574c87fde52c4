import { catching } from "../../base/catching.js";
import type { Budget } from "../../starlark/budget.js";
import { standingFor, textIn, textOf } from "../../starlark/values/make.js";
import { isString } from "../parts.js";
import { type Limit } from "../schema/limits.js";
import { compileRegexp } from "../schema/regexp.js";
import { anchoredPatternLimits, fixedPrefix, REF_PREFIX_FORM } from "../schema/shared-types.js";
import { ACCOUNT, GROUP_NAME } from "./limits.js";
import type { Part } from "./part.js";

// Addresses and patterns, as the services' Go libraries read them.

export interface Url {
  readonly scheme: string;
  readonly host: string;
  readonly path: string;
  /** Whether it has a query or a fragment. */
  readonly hasMore: boolean;
}

/** Undefined if Go's `url.Parse` fails on it. JavaScript's parser accepts some of what that one refuses. */
export function urlIn(text: string): Url | undefined {
  const [, scheme = "", authority, path = "", query, fragment = ""] =
    /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(text) ?? [];
  const host = authority?.slice(authority.lastIndexOf("@") + 1) ?? "";
  const isOpaque = scheme !== "" && authority === undefined && !path.startsWith("/");
  const isSound =
    !/[\0-\x1f\x7f]/.test(text) &&
    !/%(?![\da-f]{2})/i.test(`${isOpaque ? "" : path} ${fragment}`) &&
    !/[ \\^`{|}]|%(?![89a-f][\da-f]|25)|:\d*[^\d:\]][^:\]]*$/i.test(host) &&
    (scheme !== "" || !/^[^/]*:/.test(path));
  return isSound ? { scheme: scheme.toLowerCase(), host, path, hasMore: !!query || !!fragment } : undefined;
}

export function isAbsoluteUrl(text: string): boolean {
  return !!urlIn(text)?.scheme;
}

const ATOM = String.raw`[^\0- \x7f()<>[\]:;@\\,".]+`;
const DOTTED = String.raw`${ATOM}(?:\.${ATOM})*`;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const ADDRESS = String.raw`(?:${DOTTED}|${QUOTED})@[ \t]*(?:${DOTTED}|\[[^\]]*\])`;
const PHRASE = String.raw`(?:${QUOTED}|[^"<>@,;:[\]\\])*`;
const MAILBOX = String.raw`(?:${ADDRESS}|${PHRASE}<[ \t]*${ADDRESS}>)[ \t]*(?:\(.*\)[ \t]*)?`;
const ONE_ADDRESS = new RegExp(String.raw`^[ \t]*(?:${MAILBOX}|${PHRASE}:[ \t]*${MAILBOX};[ \t]*)$`);

/** Whether Go's `net/mail` reads it as one address, with or without a name. */
export function isMailAddress(text: string): boolean {
  return text.length > 1000 || ONE_ADDRESS.test(text);
}

const PRINCIPALS: ReadonlyMap<string | undefined, readonly [RegExp, string]> = new Map([
  [
    "group",
    [GROUP_NAME, "name a group in lower case, with only digits, `_`, `.`, `@`, `-` and one prefix such as `mdb/`"],
  ],
  ["user", [ACCOUNT, "have an email address after `user:`"]],
  ["project", [/^[a-z0-9_-]+$/, "name a project with only `a-z`, `0-9`, `_` and `-`"]],
  ["anonymous", [/^anonymous$/, "be `anonymous:anonymous`"]],
  ["bot", [/^[\w.@-]+$/, "name a bot with only letters, digits and `_.@-`"]],
  ["service", [/^[\w.:-]+$/, "name a service with only letters, digits and `_.:-`"]],
]);

export const PRINCIPAL: Limit = {
  category: "invalid-name",
  by: "Auth Service",
  judge(value) {
    const [kind, name] = cutAtColon(textIn(value) ?? "");
    const [pattern, must = "start with `group:`, `user:` or `project:`"] = PRINCIPALS.get(kind) ?? [];
    return pattern?.test(name ?? "") ? undefined : must;
  },
};

/** What stands before the first colon, and what after it if there is one. */
export function cutAtColon(text: string): [string, string | undefined] {
  const colon = text.indexOf(":");
  return colon < 0 ? [text, undefined] : [text.slice(0, colon), text.slice(colon + 1)];
}

/** The value, or undefined if the text is not JSON. */
export function jsonIn(text: string): unknown {
  const value = catching(SyntaxError, (): unknown => JSON.parse(text));
  return value instanceof SyntaxError ? undefined : value;
}

/** The `refs` of a poller or a console: plain ones, and patterns after `regexp:`. */
export function checkRefs(part: Part): void {
  const { service, budget } = part.review;
  const isDeepEnough = (prefix: string): boolean => /^refs\/.*\//s.test(prefix);
  for (const value of part.values("refs").filter(isString)) {
    const isPattern = value.value.startsWith("regexp:");
    const pattern = isPattern
      ? standingFor(value.parts?.length === 1 ? value.parts[0] : value, value.value.slice("regexp:".length))
      : undefined;
    if (pattern && !part.applyTo("refs", pattern, anchoredPatternLimits(service))) continue;
    if (pattern && !isDeepEnough(literalPrefixOf(textOf(pattern.value), budget)))
      part.refuseValue("refs", pattern, REF_PREFIX_FORM);
    if (!pattern && !isDeepEnough(value.value))
      part.refuseValue("refs", value, "have the form `refs/heads/main`, or start with `regexp:`");
  }
}

/** The text with which every match of a valid pattern starts, as RE2 works it out. */
function literalPrefixOf(pattern: string, budget: Budget): string {
  const plain = fixedPrefix(pattern);
  const compiled = plain ?? compileRegexp(pattern, budget);
  return typeof compiled === "string" ? compiled : String(compiled.re2().prefix);
}
