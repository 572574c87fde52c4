// The types that the functions of the API take, from data/luci-types.json. That file explains its notation.
import { memoize } from "../../base/memo.js";
import { loadData } from "../../base/packages.js";
import { truthOf } from "../values/compare.js";
import { elementsOf, entriesOf } from "../values/containers.js";
import type { Value } from "../values/value.js";

export interface TypeFacts {
  readonly returns: string;
  readonly params: Readonly<Record<string, readonly string[]>>;
}

export const typeFactsOf = memoize(
  (name: string) => loadData<Readonly<Record<string, TypeFacts | undefined>>>("./data/luci-types.json")[name],
);

/** A word, with the types that a container may hold. */
interface TypeWord {
  readonly word: string;
  readonly inside: readonly (readonly TypeWord[])[];
}

const parsedTypes = memoize((written: readonly string[]): readonly TypeWord[] => {
  const tokens = (written.join("|").match(/[\w.:]+|./g) ?? []).reverse();
  const union = (): TypeWord[] => {
    const word = tokens.pop() ?? "";
    const inside: TypeWord[][] = [];
    if (tokens.at(-1) === "<") while (tokens.pop() !== ">") inside.push(union());
    if (tokens.at(-1) !== "|") return [{ word, inside }];
    tokens.pop();
    return [{ word, inside }, ...union()];
  };
  return union();
});

export interface TypeMismatch {
  /** The argument, or the part of it that is wrong. */
  readonly culprit: Value;
  /** What it should be, in words. */
  readonly wanted: string;
}

export function typeMismatch(value: Value, written: readonly string[]): TypeMismatch | undefined {
  return mismatchOf(value, parsedTypes(written));
}

function mismatchOf(value: Value, allowed: readonly TypeWord[]): TypeMismatch | undefined {
  if (value.type === "unknown" || value.type === "view") return undefined;
  const type = allowed.find(({ word }) => fitsWord(value, word));
  if (!type) return { culprit: value, wanted: inWords(allowed) };
  if (type.inside.length === 0) return undefined;
  const [first = [], second] = type.inside;
  return (
    firstMismatch(elementsOf(value), first) ??
    (second && value.type === "dict"
      ? firstMismatch(
          entriesOf(value).map((entry) => entry.value),
          second,
        )
      : undefined)
  );
}

function firstMismatch(values: readonly Value[], allowed: readonly TypeWord[]): TypeMismatch | undefined {
  for (const value of values) {
    const mismatch = mismatchOf(value, allowed);
    if (mismatch) return mismatch;
  }
  return undefined;
}

function fitsWord(value: Value, word: string): boolean {
  if (word === "any" || word === "falsy") return word === "any" || truthOf(value) === false;
  if (value.type === "opaque") return word === value.word || (word === "proto" && value.typeName === undefined);
  return word === (value.type === "NoneType" ? "None" : value.type === "builtin" ? "function" : value.type);
}

const SPECIAL_WORDS: Readonly<Record<string, string>> = {
  int: "an int",
  duration: "a duration, such as `30 * time.minute`",
  "acl.role": "a role, such as `acl.BUILDBUCKET_READER`",
  proto: "a proto message",
  bool: "`True` or `False`",
};

function inWords(allowed: readonly TypeWord[]): string {
  const words = allowed.flatMap(({ word }) => {
    if (word === "None" || word === "falsy" || word === "struct") return [];
    return (
      SPECIAL_WORDS[word] ?? (/[.:]/.test(word) ? `a result of \`${word.replace("keyset:", "luci.")}\`` : `a ${word}`)
    );
  });
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : (words[0] ?? "`None`");
}
