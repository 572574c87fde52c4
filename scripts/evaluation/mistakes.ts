// The single mistakes that can be put into a file.
import type { Edit } from "../../src/findings/finding.js";
import type { Parsed } from "../../src/syntax/parse/parse.js";
import type { Node } from "../../src/syntax/tree.js";
import { walk } from "../../src/syntax/walk.js";

export interface Mistake extends Edit {
  readonly kind: string;
}

function misspelled(word: string): string {
  const middle = word.length >> 1;
  return `${word.slice(0, middle)}q${word.slice(middle)}`;
}

function mistakesAt(node: Node, text: string): Mistake[] {
  const { start, end } = node;
  const own = text.slice(start, end);
  switch (node.kind) {
    case "Name":
      return [{ kind: "misspell a name", start, end, text: misspelled(own) }];
    case "Dot":
      return [{ kind: "misspell a name", start: end - node.member.length, end, text: misspelled(node.member) }];
    case "String":
      return /^"[\w/.:-]{2,}"$/.test(own) ? [{ kind: "misspell a string", start, end, text: misspelled(own) }] : [];
    case "KeywordArgument": {
      const comma = /^\s*,/.exec(text.slice(end, end + 40))?.[0].length ?? 0;
      const other = node.value.kind === "String" ? "17" : node.value.kind === "Number" ? '"17"' : "17.5";
      return [
        { kind: "drop an argument", start, end: end + comma, text: "" },
        { kind: "repeat an argument", start, end: start, text: `${own}, ` },
        { kind: "change a type", start: node.value.start, end, text: other },
      ];
    }
    case "ExpressionStatement": {
      const indent = text.slice(text.lastIndexOf("\n", start) + 1, start);
      if (node.expression.kind !== "Call" || indent.trim() !== "") return [];
      return [
        { kind: "drop a declaration", start, end, text: "pass" },
        { kind: "repeat a declaration", start, end: start, text: `${own}\n${indent}` },
      ];
    }
    default:
      return [];
  }
}

export function mistakesIn({ source, module }: Parsed): Mistake[] {
  const found: Mistake[] = [];
  walk(module.body.statements, (node) => found.push(...mistakesAt(node, source.text)));
  return found;
}
