import { loadPackage } from "./packages.js";

export function digest(content: string | Uint8Array): string {
  return digestOfAll([content]);
}

/** The digest of some pieces laid end to end. It takes much less time than one for each. */
export function digestOfAll(pieces: readonly (string | Uint8Array)[]): string {
  const hash = loadPackage("node:crypto").createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("base64url").slice(0, 27);
}
