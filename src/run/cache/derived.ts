import type { Derive } from "../../base/derive.js";
import { digest } from "../../base/digest.js";
import type { Shelf } from "../../engine/results.js";

/** A result as JSON, and the digest of the content that it comes from. */
export interface Derived {
  readonly from: string;
  readonly json: string;
}

/** What is stored is ours and carries a checksum, so its shape is known. */
export const parseStored: <Data>(json: string) => Data = JSON.parse;

/** @param shelfOf Where the results of a topic are kept. */
export function deriveWith(shelfOf: (topic: string) => Shelf<Derived>): Derive {
  return (topic, file, content, workOut) => {
    const shelf = shelfOf(topic);
    const from = digest(content);
    const stored = shelf.get(file);
    if (stored?.from === from) return parseStored(stored.json);
    const data = workOut();
    // A missing result is not stored, since it can depend on more than the content, such as the size of the heap.
    if (data !== undefined) shelf.set(file, { from, json: JSON.stringify(data) });
    return data;
  };
}
