import type TreeSitter from "tree-sitter";
import { requireFromPackage } from "../../../base/shipped.js";
import { outlineAt, type Parser } from "./outline.js";

interface Addons {
  "tree-sitter": typeof TreeSitter;
  "tree-sitter-python": TreeSitter.Language;
}

const loadAddon: <Id extends keyof Addons>(id: Id) => Addons[Id] = requireFromPackage;

/** The addon copies its input through a buffer of fixed size. */
const CHUNK = 8192;

/** Throws where an addon is not installed or does not load. Its trees are freed when the event loop turns. */
export function startAddon(): Parser {
  const { name, language } = loadAddon("tree-sitter-python");
  const parser = new (loadAddon("tree-sitter"))();
  // Without node type information, tree-sitter skips generating a class for each type, which we would never use.
  parser.setLanguage({ name, language, nodeTypeInfo: [] });
  return {
    name: "native addon",
    outline(program) {
      const tree = parser.parse((offset) => program.slice(offset, offset + CHUNK));
      return outlineAt(tree.walk(), tree.rootNode.hasError);
    },
  };
}
