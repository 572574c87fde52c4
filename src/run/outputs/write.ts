import fs from "node:fs";
import path from "node:path";
import { causeOf, encodeName } from "../../files/disk.js";
import { isWithin, relativePath } from "../../files/paths.js";
import { safeWrite, writeUninterrupted } from "../../files/safe-write.js";
import { type WritePlan } from "./plan.js";

/** What has been done of a plan. All paths are absolute. */
export interface Written {
  readonly written: readonly string[];
  readonly deleted: readonly string[];
  /** Why the rest was not done, as sentences. It names what was. */
  readonly failure: string | undefined;
}

/** Writes each file atomically, and deletes last. It stops at the first failure. @param root For the names in a message. */
export async function carryOut({ writes, deletions }: WritePlan, root: string): Promise<Written> {
  const written: string[] = [];
  const deleted: string[] = [];
  const isInTheWay = (file: string): boolean => writes.some((each) => isWithin(file, each.file));
  const steps: { file: string; content?: Buffer }[] = [
    ...deletions.filter(isInTheWay).map((file) => ({ file })),
    ...writes,
    ...deletions.filter((file) => !isInTheWay(file)).map((file) => ({ file })),
  ];
  let cause: string | undefined;
  await writeUninterrupted(steps, ({ file, content }) => {
    if (cause !== undefined) return;
    try {
      if (content) fs.mkdirSync(path.dirname(file), { recursive: true });
      if (content) safeWrite(file, content, undefined);
      else fs.unlinkSync(encodeName(file));
      (content ? written : deleted).push(file);
    } catch (error) {
      cause = `Cannot ${content ? "write" : "delete"} ${relativePath(root, file)}: ${causeOf(error)}.`;
    }
  });
  const names = [...written, ...deleted].map((file) => relativePath(root, file));
  const done = names.length === 0 ? "No file has changed." : `These have already changed: ${names.join(", ")}.`;
  return { written, deleted, failure: cause && `${cause} ${done}` };
}
