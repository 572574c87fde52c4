import { deriveAfresh, type Derive } from "../../../base/derive.js";
import { interned } from "../../../base/interned.js";
import type { Outline } from "./outline.js";

/** A shorter file is parsed sooner than its outline is read from the cache. */
const SHORT_FILE = 3000;

/** Takes the outline of a file from an earlier run, if its content is the same. */
export function storedOutline(
  file: string,
  content: string | Uint8Array,
  make: () => Outline,
  derive: Derive,
): Outline {
  if (content.length < SHORT_FILE || derive === deriveAfresh) return make();
  let made: Outline | undefined;
  const { names, codes, childCounts, hasError } = derive("outline", file, content, () => {
    const { types, ...rest } = (made = make());
    const distinct = [...new Set(types)];
    return { ...rest, names: distinct, codes: types.map((type) => distinct.indexOf(type)) };
  });
  const types = names.map(interned);
  return made ?? { types: codes.map((code) => types[code] ?? ""), childCounts, hasError };
}
