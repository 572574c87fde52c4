// `@stdlib//internal/strutil.star`.

import path from "node:path";
import { quoted } from "../../base/wording.js";
import type { Budget } from "../../starlark/budget.js";
import { intFrom } from "../../starlark/builtins/conversions.js";
import type { Definition } from "../../starlark/builtins/define.js";
import { ProgramError } from "../../starlark/errors.js";
import { isTrue } from "../../starlark/values/compare.js";
import { asString } from "../../starlark/values/describe.js";
import { int, list, str, strFrom, textOf, tuple } from "../../starlark/values/make.js";
import { sizeOf } from "../../starlark/values/size.js";
import type { Str, Value } from "../../starlark/values/value.js";
import { cleanPath } from "../labels.js";
import { internalFunctions, type InternalModule, unmodelled } from "./module.js";

/** @throws ProgramError, Doubt */
export function versionIn(value: Value): string {
  const version = asString(value, "A version");
  if (!/^\d+(?:\.\d+)*$/.test(version))
    throw new ProgramError("A version must have the form `1.46.0`.", { culprit: value });
  return version;
}

/** @throws ProgramError, Doubt */
export function joinPath(base: string, relative: Value, mayClimb: boolean): Str {
  const written = asString(relative, "A path");
  const joined = base + written === "" ? "" : cleanPath(path.posix.join(base, written));
  if (written.startsWith("/"))
    throw new ProgramError(`The path ${quoted(textOf(written))} must be relative.`, { culprit: relative });
  if (!mayClimb && /^\.\.(?:\/|$)/.test(joined))
    throw new ProgramError(`The path ${quoted(textOf(joined))} must not start with \`../\`.`, { culprit: relative });
  return strFrom(relative, joined);
}

/** `vm{08..10,12}` gives `vm08`, `vm09`, `vm10` and `vm12`. A doubled brace stands for itself. */
function expandIntSet(culprit: Value, budget: Budget): Value[] {
  const text = asString(culprit, "`s`");
  const refuse = (cause: string): never => {
    throw new ProgramError(`${quoted(textOf(text))} cannot be expanded: ${cause}.`, { culprit });
  };
  budget.spend(text.length);
  const sets = [...text.matchAll(/\{\{|\}\}|\{([^{}]*)\}|[{}]/g)].filter(([form]) => form !== "{{" && form !== "}}");
  const plain = (part: string): string => part.replace(/([{}])\1/g, "$1");
  const [set, second] = sets;
  if (!set) return [strFrom(culprit, plain(text))];
  if (second || set[1] === undefined) return refuse("it can have one set, in braces");
  const before = plain(text.slice(0, set.index));
  const after = plain(text.slice(set.index + set[0].length));
  if (set[1] === "") return [strFrom(culprit, before + after)];
  const results: Value[] = [];
  let last = -1;
  for (const term of set[1].split(",")) {
    const [, from = refuse("each term must be a number, or a range such as `1..5`"), to = from] =
      /^(\d{1,15})(?:\.\.(\d{1,15}))?$/.exec(term) ?? [];
    if (Number(from) <= last || Number(to) < Number(from)) refuse("its numbers must go up");
    last = Number(to);
    budget.spend((last - Number(from) + 1) * (8 + text.length / 16));
    for (let number = Number(from); number <= last; number++)
      results.push(
        strFrom(culprit, before + String(number).padStart(from.length === to.length ? from.length : 0, "0") + after),
      );
  }
  return results;
}

function encoder(encoding: "base64" | "hex"): Definition<InternalModule> {
  return {
    takes: "s",
    about: `Encodes a string in ${encoding}.`,
    isQuick: false,
    run: (_, text) => str(Buffer.from(asString(text, "`s`"), "latin1").toString(encoding)),
  };
}

function decoder(encoding: "base64" | "hex", isValid: (text: string) => boolean): Definition<InternalModule> {
  return {
    takes: "s",
    about: `Decodes a string from ${encoding}.`,
    run({ budget }, culprit) {
      const text = asString(culprit, "`s`");
      budget.spend(text.length / 4);
      if (!isValid(text)) throw new ProgramError(`${quoted(textOf(text))} is not ${encoding}.`, { culprit });
      return str(Buffer.from(text, encoding).toString("latin1"));
    },
  };
}

function isBase64(written: string): boolean {
  const text = written.replace(/[\r\n]/g, "");
  return text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
}

export const STRUTIL = internalFunctions({
  expand_int_set: {
    takes: "s",
    about: "Lists the strings that one such as `vm{1..3}` stands for.",
    run: ({ budget }, text) => list(expandIntSet(text, budget)),
  },
  b64_encode: encoder("base64"),
  b64_decode: decoder("base64", isBase64),
  hex_encode: encoder("hex"),
  hex_decode: decoder("hex", (text) => text.length % 2 === 0 && /^[\da-f]*$/i.test(text)),
  join_path: {
    takes: "base, rel, allow_dots?",
    about: "Joins two paths, and gives the result in its shortest form.",
    run({ budget }, base, relative, allowsDots) {
      budget.spend(16 * (sizeOf(base) + sizeOf(relative)));
      return joinPath(asString(base, "`base`"), relative, isTrue(allowsDots));
    },
  },
  parse_version: {
    takes: "ver",
    about: "Gives the three numbers of a version.",
    run({ budget }, version) {
      budget.spend(32 * sizeOf(version));
      return tuple(
        [...versionIn(version).split("."), "0", "0"]
          .slice(0, 3)
          .map((part) => int(intFrom(str(part), undefined, budget))),
      );
    },
  },
  json_to_yaml: unmodelled("strutil.json_to_yaml", "json", "Converts JSON text to YAML."),
  to_yaml: unmodelled("strutil.to_yaml", "value", "Gives a value as YAML."),
  template: unmodelled("strutil.template", "s", "Parses a Go template, which can then be rendered."),
});
