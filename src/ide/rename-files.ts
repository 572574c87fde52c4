// Keeps the paths in loads and execs right when files or folders move.

import path from "node:path";
import { isWithin, relativePath } from "../files/paths.js";
import { cleanPath, leavesDirectory, parseLabel } from "../lucicfg/labels.js";
import { contentSpan } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { StringLiteral } from "../syntax/tree.js";
import type { Document, Passage } from "./document.js";
import { isPath } from "./strings.js";
import type { Workspace } from "./workspace.js";

export interface Move {
  readonly from: string;
  readonly to: string;
}

export interface PathEdit extends Passage {
  readonly text: string;
}

export function editsForMoves(workspace: Workspace, moves: readonly Move[], files: readonly string[]): PathEdit[] {
  const moved = (file: string): string => {
    const move = moves.find(({ from }) => isWithin(from, file));
    return move ? move.to + file.slice(move.from.length) : file;
  };
  return files.flatMap((file) => {
    const document = workspace.document(file);
    const literals = (document?.nodes ?? []).filter((node) => node.kind === "String");
    return literals.flatMap((literal) => {
      const text = document && isPath(document, literal) ? newPath(workspace, document, literal, moved) : undefined;
      return document && text !== undefined ? [{ ...document.place(contentSpan(literal)), text }] : [];
    });
  });
}

/** The path in the style that it has, or undefined if it can stay. */
function newPath(
  workspace: Workspace,
  document: Document,
  literal: StringLiteral,
  moved: (file: string) => string,
): string | undefined {
  const written = stringValue(literal);
  const label = parseLabel(written);
  const target = workspace.resolve(document, literal);
  if (target === undefined || "fault" in label) return undefined;
  const directory = path.dirname(document.file);
  const base = label.isRooted ? target.slice(0, -cleanPath(`./${label.path}`).length - 1) : directory;
  const newBase = label.isRooted ? moved(base) : path.dirname(moved(document.file));
  const relative = relativePath(newBase, moved(target));
  if (relative === relativePath(base, target) || /["'\\\n]/.test(relative)) return undefined;
  if (label.isRooted) return leavesDirectory(relative) ? undefined : `${label.packageName ?? ""}//${relative}`;
  return written.startsWith("./") && !relative.startsWith("../") ? `./${relative}` : relative;
}
