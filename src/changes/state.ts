import { addTo } from "../base/multimap.js";
import { compareBytewise } from "../base/order.js";
import { changesIn, type OutputChange } from "./compare.js";
import { type Document } from "./document.js";

/** All that some entry scripts generate, each file by its absolute path. It is plain data. */
export type OutputState = readonly (readonly [file: string, content: Document])[];

/** @param shownPath Gives the name under which a file is told. */
export function changesBetween(
  before: OutputState,
  after: OutputState,
  shownPath: (file: string) => string,
): OutputChange[] {
  const [old, fresh] = [byFile(before), byFile(after)];
  return [...new Set([...fresh.keys(), ...old.keys()])].sort(compareBytewise).flatMap((file) => {
    const [first = [], second = []] = [old.get(file), fresh.get(file)];
    const length = Math.max(first.length, second.length);
    return Array.from({ length }, (_, index) => changesIn(shownPath(file), first[index], second[index])).flat();
  });
}

/** Two entry scripts may generate one file, as they do a package's lock. */
function byFile(state: OutputState): Map<string, Document[]> {
  const documents = new Map<string, Document[]>();
  for (const [file, content] of state)
    if (!documents.get(file)?.some((other) => changesIn(file, other, content).length === 0))
      addTo(documents, file, content);
  return documents;
}
