import type { Expression, Name, Parameter } from "../tree.js";
import { readExpression, readName } from "./read-expression.js";
import type { Reader } from "./reader.js";

const WITH_PARTS = new Set<string | undefined>(["default_parameter", "typed_parameter", "typed_default_parameter"]);

export function readParameter(reader: Reader): Parameter {
  const { start, line } = reader.token;
  if (WITH_PARTS.has(reader.nodeType())) reader.enterNode();
  const stars = readStars(reader);
  let name: Name | undefined;
  if (stars === "*" && !reader.isAt("name")) reader.expectNode("identifier");
  else if (reader.isAt("name")) name = readName(reader);
  else throw reader.error("A parameter must be a name.");
  const isAnnotated = name !== undefined && reader.nodeType() === "type" && reader.skip(":");
  const annotation = isAnnotated ? readAnnotation(reader) : undefined;
  if (stars !== "" && reader.isAt("=")) throw reader.error(`A \`${stars}\` parameter cannot have a default.`);
  const defaultValue = reader.skip("=") ? readExpression(reader) : undefined;
  const { end, endLine } = reader.last;
  return { kind: "Parameter", start, end, line, endLine, comments: undefined, stars, name, annotation, defaultValue };
}

export function readStars(reader: Reader): "" | "*" | "**" {
  return reader.skip("*") ? "*" : reader.skip("**") ? "**" : "";
}

export function readAnnotation(reader: Reader): Expression {
  reader.expectNode("type");
  return readExpression(reader);
}
