import { setImmediate } from "node:timers/promises";
import type { Finding } from "../report/json.js";
import { describe } from "../run/describe.js";
import { syntaxProblem } from "../run/examine.js";
import { type FileFinding, wholeFileFinding } from "../run/finding.js";
import { parse } from "../syntax/parse.js";
import { Source } from "../syntax/source.js";
import { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import type { Node, Statement } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { FULL_DETAIL, handOut } from "./findings.js";
import { diskLoader, type Loader } from "./loaders.js";
import { messageOf } from "../analysis/wording.js";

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
): Promise<Finding[]> {
  const errors: Finding[] = [];
  for (const path of paths) {
    for (const error of await visitFile(path, visit, loader)) errors.push(handOut(path, error));
    await setImmediate();
  }
  return errors;
}

async function visitFile(path: string, visit: Visit, loader: Loader): Promise<FileFinding[]> {
  let stage = "io";
  try {
    const source = Source.of(loader.read(path));
    stage = "internal";
    const module = parse(source);
    if (module instanceof StarlarkSyntaxError)
      return describe({ source, module: undefined, problems: [syntaxProblem(source, module)] }, FULL_DETAIL);
    const nodes: Node[] = [];
    walk(module.body.statements, (node) => nodes.push(node));
    stage = "visitor";
    await visit({ path, text: source.text, statements: module.body.statements, nodes });
    return [];
  } catch (error) {
    return [wholeFileFinding(stage, messageOf(error))];
  }
}
