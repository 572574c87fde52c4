import { docstringOf } from "../analysis/docstrings.js";
import { contentSpan } from "../syntax/shapes.js";
import type { Passage } from "./document.js";
import type { Variable } from "./names.js";

// What the docstring of a function says of one of its parameters.

export interface DocstringEntry {
  /** The name of the parameter there. */
  readonly name: Passage;
  /** On one line. */
  readonly text: string;
}

/** An entry starts an indented line, as `name: text`, `name (type): text` or `name - text`, and goes on in deeper ones. */
export function docstringEntryOf({ document, binding }: Variable): DocstringEntry | undefined {
  const { node } = binding.scope;
  const literal =
    node?.kind === "Def" && binding.sites[0]?.owner.kind === "Parameter" ? docstringOf(node.body) : undefined;
  if (!literal) return undefined;
  const content = contentSpan(literal);
  const pattern = new RegExp(
    `^(( +)(?:\\* |\\*{0,2}))${binding.name}(?: *\\(.*?\\))?(?::| +-+(?=\\s))(.*(?:\\n\\2 +.*)*)`,
    "m",
  );
  const match = pattern.exec(document.textOf(content));
  if (!match) return undefined;
  const [, lead = "", , text = ""] = match;
  const start = content.start + match.index + lead.length;
  return { name: document.place({ start, end: start + binding.name.length }), text: text.replace(/\s+/g, " ").trim() };
}
