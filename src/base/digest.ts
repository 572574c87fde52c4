import { loadPackage } from "./packages.js";

export function digest(content: string | Uint8Array): string {
  return loadPackage("node:crypto").createHash("sha256").update(content).digest("base64url").slice(0, 27);
}
