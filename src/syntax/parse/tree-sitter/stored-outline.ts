import { deriveAfresh, type Derive } from "../../../base/derive.js";
import { interned } from "../../../base/interned.js";
import type { Outline } from "./outline.js";
import { treeSitter } from "./parser.js";

/** Below this length, a mask is parsed sooner than its outline is read from a file. */
const SHORT_MASK = 1500;

/** Takes the outline of a file from an earlier run, if the mask is the same. An edit to a name or literal keeps that. */
export function storedOutline(file: string, program: string, derive: Derive): Outline {
  if (program.length < SHORT_MASK || derive === deriveAfresh) return treeSitter().outline(program);
  const { names, codes, childCounts, hasError } = derive("outline", file, program, () => {
    const { types, ...rest } = treeSitter().outline(program);
    const distinct = [...new Set(types)];
    return { ...rest, names: distinct, codes: types.map((type) => distinct.indexOf(type)) };
  });
  const types = names.map(interned);
  return { types: codes.map((code) => types[code] ?? ""), childCounts, hasError };
}
