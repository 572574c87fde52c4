import type { FileFacts } from "../../src/analysis/file-facts.js";
import { literalValue } from "../../src/syntax/literals.js";
import { repeats } from "../../src/base/repeats.js";
import { defineCheck } from "../../src/lint/check.js";
import { unparenthesized } from "../../src/syntax/shapes.js";
import { isBytes, stringBytes } from "../../src/syntax/strings.js";
import type { Expression } from "../../src/syntax/tree.js";

export const duplicateDictKey = defineCheck({
  name: "duplicate-dict-key",
  group: "semantic",
  default: "advice",
  summary: "A dict is written with the same key twice.",
  why: "Unlike in Python, the later value does not win: it is an error.",
  example: { bad: 'x = {"os": "Linux", "os": "Mac"}', good: 'x = {"os": "Linux", "cpu": "arm64"}' },
  isEvaluated: true,
  visit: (file) => ({
    Dict({ entries }) {
      for (const { item, first } of repeats(entries, ({ key }) => identityOf(file.facts, key))) {
        file.report(item.key, `This dict already has this key on line ${first.line}. Remove one of the entries.`);
      }
    },
  }),
});

/** A text that is the same for literals that are equal, such as `1` and `1.0`. */
function identityOf(facts: FileFacts, key: Expression): string | undefined {
  const node = unparenthesized(key);
  if (node.kind === "String") return `${isBytes(node) ? "b" : ""}"${stringBytes(node)}`;
  if (node.kind === "Name")
    return ["True", "False", "None"].includes(node.name) && !facts.scopes.bindingOf(node) ? node.name : undefined;
  const value = literalValue(node)?.value;
  if (value === undefined) return undefined;
  return String(Number.isInteger(value) ? BigInt(value) : value);
}
