import { setImmediate } from "node:timers/promises";
import { messageOf } from "../base/wording.js";
import type { Content } from "../files/file-system.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import type { PublicFinding } from "../report/json.js";
import type { Node, Statement } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { handOut } from "./findings.js";
import { diskLoader, type Loader } from "./loaders.js";
import { runOnText } from "./snapshot.js";

export interface ParsedFile {
  readonly path: string;
  /** With LF line ends and no byte order mark. The `start` and `end` of nodes are indexes into it. */
  readonly text: string;
  /** The statements at top level. */
  readonly statements: readonly Statement[];
  /** Every node, parents first and in source order. */
  readonly nodes: readonly Node[];
}

type Visit = (file: ParsedFile) => void | Promise<void>;

/**
 * Parses each file and hands it to `visit`. It never stops early, and returns all that went wrong: `io` and `syntax`
 * findings, and one of category `visitor` for each call that threw.
 */
export async function visitFiles(
  paths: readonly string[],
  visit: Visit,
  loader: Loader = diskLoader(),
): Promise<PublicFinding[]> {
  const errors: PublicFinding[] = [];
  for (const path of paths) {
    for (const error of await visitFile(path, visit, loader)) errors.push(handOut(path, error));
    await setImmediate();
  }
  return errors;
}

async function visitFile(path: string, visit: Visit, loader: Loader): Promise<readonly Finding[]> {
  let content: Content;
  try {
    content = loader.read(path);
  } catch (error) {
    return [wholeFileFinding(undefined, "io", messageOf(error))];
  }
  const { source, module, findings } = runOnText("check", content, ["none"]);
  if (!module) return findings;
  const nodes: Node[] = [];
  walk(module.body.statements, (node) => nodes.push(node));
  try {
    await visit({ path, text: source.text, statements: module.body.statements, nodes });
    return [];
  } catch (error) {
    return [wholeFileFinding(undefined, "visitor", messageOf(error))];
  }
}
