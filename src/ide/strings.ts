import { dottedName } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { StringLiteral } from "../syntax/tree.js";
import type { Document } from "./document.js";

// The string at a cursor, and whether it is the path of a file.

/** The string at an offset, unless it is a loaded symbol. What it names is known only from evaluation. */
export function stringAt(document: Document, offset: number): StringLiteral | undefined {
  const [node, parent] = document.pathTo(offset).toReversed();
  return node?.kind === "String" && parent?.kind !== "LoadItem" ? node : undefined;
}

/** Whether a string is the path in a `load`, an `exec`, or a call that reads a file. */
export function isPath(document: Document, literal: StringLiteral): boolean {
  const parent = document.parentOf(literal);
  return (
    parent?.kind === "Load" ||
    (!!parent &&
      /^(?:exec|io\.read_file|io\.read_proto|pkg\.entrypoint)$/.test(calleeAround(document, literal) ?? "")) ||
    /^\/\/.*\.star$/.test(stringValue(literal))
  );
}

/** The dotted name of the function to which a string is passed, by position or as the keyword `path` or `module`. */
function calleeAround(document: Document, literal: StringLiteral): string | undefined {
  const parent = document.parentOf(literal);
  const call =
    parent?.kind === "KeywordArgument" && ["path", "module"].includes(parent.keyword.name)
      ? document.parentOf(parent)
      : parent;
  return call?.kind === "Call" ? dottedName(call.callee) : undefined;
}
