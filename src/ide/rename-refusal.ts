import path from "node:path";
import type { Document, Passage } from "./document.js";

/** Its message tells the user why. */
export class RenameRefusal extends Error {}

export function whereIs({ document, start }: Passage): string {
  return `${path.basename(document.file)}:${document.source.lineAt(start)}`;
}

/** A file with a syntax error may use a name in a way that cannot be seen. @throws RenameRefusal */
export function refuseBrokenFile(documents: readonly Document[], name: string): void {
  const broken = documents.find(({ isBroken }) => isBroken);
  if (broken)
    throw new RenameRefusal(
      `${path.basename(broken.file)} has a syntax error, and may use \`${name}\`. Fix that first.`,
    );
}
