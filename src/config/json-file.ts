import type { Node, ParseError } from "jsonc-parser";
import { loadPackage } from "../base/packages.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { listed } from "../base/wording.js";
import type { Span } from "../syntax/tree.js";
import { type ConfigFile, type Item, START } from "./config-file.js";

/** A JSON value with its place, so that each error can name its line. Every method throws a `ConfigError`. */
export class JsonValue {
  private constructor(
    private readonly file: ConfigFile,
    private readonly node: Node,
    private readonly label: string,
  ) {}

  /** Comments and trailing commas are allowed. */
  static parse(file: ConfigFile): JsonValue {
    return new JsonValue(
      file,
      file.parsed(() => treeOf(file)),
      "The file",
    );
  }

  /** The members of an object that may have only these keys. Without a list, any key will do. */
  members(keys?: readonly string[]): Map<string, JsonValue> {
    if (this.node.type !== "object") this.refuse("must be an object, in `{...}`");
    const members = new Map<string, JsonValue>();
    for (const [key, value] of (this.node.children ?? []).map(({ children = [] }) => children)) {
      if (!key || !value) continue;
      const name = String(key.value);
      if (keys && !keys.includes(name)) {
        throw this.file.error(
          spanOf(key),
          `There is no key \`${name}\`.${didYouMean(nearest(name, keys)) || ` Use ${listed(keys, "or")}.`}`,
        );
      }
      if (members.has(name))
        throw this.file.error(spanOf(key), `The key \`${name}\` stands here twice. Merge the two.`);
      members.set(name, new JsonValue(this.file, value, `\`${name}\``));
    }
    return members;
  }

  elements(): JsonValue[] {
    if (this.node.type !== "array") this.refuse("must be a list, in `[...]`");
    return (this.node.children ?? []).map((child) => new JsonValue(this.file, child, `Each item of ${this.label}`));
  }

  string(): Item {
    if (this.node.type !== "string") this.refuse("must be a string");
    return this.file.item(String(this.node.value), spanOf(this.node));
  }

  wholeNumber(least: number): number {
    const value = Number(this.node.value);
    return this.node.type === "number" && Number.isInteger(value) && value >= least
      ? value
      : this.refuse(`must be a whole number, ${least} or more`);
  }

  refuse(predicate: string): never {
    throw this.file.error(spanOf(this.node), `${this.label} ${predicate}.`);
  }
}

function treeOf(file: ConfigFile): Node {
  const { parseTree, printParseErrorCode } = loadPackage("jsonc-parser");
  const errors: ParseError[] = [];
  try {
    const node = parseTree(file.source.text, errors, { allowTrailingComma: true });
    if (node && errors.length === 0) return withoutParents(node);
  } catch {
    throw file.error(START, "The JSON is nested too deeply.");
  }
  const [first] = errors;
  const cause = first
    ? printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase()
    : "it is empty";
  throw file.syntaxError(first ? spanOf(first) : START, `This is not valid JSON: ${cause}.`);
}

function withoutParents(node: Node): Node {
  return { ...node, parent: undefined, children: node.children?.map(withoutParents) };
}

function spanOf({ offset, length }: { offset: number; length: number }): Span {
  return { start: offset, end: offset + length };
}
