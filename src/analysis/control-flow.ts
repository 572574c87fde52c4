import { calledName } from "../syntax/shapes.js";
import type { If, Statement } from "../syntax/tree.js";

export function isFailStatement(statement: Statement): boolean {
  return statement.kind === "ExpressionStatement" && calledName(statement.expression) === "fail";
}

/** Whether the statement ends the function: `return` or `fail(...)`. */
export function endsFunction(statement: Statement): boolean {
  return statement.kind === "Return" || isFailStatement(statement);
}

/** Whether the statement leaves its block by itself: it ends the function, or is `break` or `continue`. */
export function leavesBlock(statement: Statement): boolean {
  return endsFunction(statement) || (statement.kind === "KeywordStatement" && statement.keyword !== "pass");
}

export function hasElse({ branches }: If): boolean {
  return branches.at(-1)?.condition === undefined;
}
