import path from "node:path";
import type { Passage } from "./document.js";

/** Its message tells the user why. */
export class RenameRefusal extends Error {}

export function whereIs({ document, start }: Passage): string {
  return `${path.basename(document.file)}:${document.source.lineAt(start)}`;
}
