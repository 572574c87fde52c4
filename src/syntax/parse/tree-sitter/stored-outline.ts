import type { Derive } from "../../../base/derive.js";
import { interned } from "../../../base/interned.js";
import type { Outline } from "./outline.js";

/** Takes the outline of a file from an earlier run, if its content is the same. */
export function storedOutline(
  file: string,
  content: string | Uint8Array,
  make: () => Outline,
  derive: Derive,
): Outline {
  const { types, typeNames, childCounts, hasError } = derive("outline", file, content, make);
  return { types, typeNames: typeNames.map(interned), childCounts, hasError };
}
