import { addTo } from "../../src/base/multimap.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Comment, Node } from "../../src/syntax/tree.js";
import { mentionsOldName, renameLanguage } from "./old-language-name.js";

export const skylarkComment = defineCheck({
  name: "skylark-comment",
  group: "lucicfg",
  default: "on",
  summary: "A comment calls the language Skylark.",
  why: "It was renamed to Starlark in 2018, and that is the name to search for.",
  example: { bad: "# Skylark has no loops here.\nx = 1", good: "# Starlark has no loops here.\nx = 1" },
  fix: {
    safety: "safe",
    title: () => "Write Starlark for Skylark",
    does: "Replaces the word, but not in an address, a path or a name.",
  },
  visit: (file) => ({
    done() {
      const { module, source } = file.facts;
      // lucicfg reports one comment for each owner, and counts those behind a load item apart from those above it.
      const groups = new Map<Node, Comment[]>();
      for (const comment of module.comments) {
        const { owner, text } = comment;
        if (!owner || !mentionsOldName(text) || text.includes("disable=skylark-docstring")) continue;
        const key = owner.kind === "LoadItem" && comment.placement === "trailing" ? owner.symbol : owner;
        addTo(groups, key, comment);
      }
      for (const group of groups.values()) {
        const last = group.at(-1);
        if (!last) continue;
        const safeFix = group.flatMap((comment) => renameLanguage(file.facts, comment));
        file.report(
          { start: last.start, end: source.lineEnd(last.line) },
          "The language is called Starlark now. Use that name.",
          { safeFix },
        );
      }
    },
  }),
});
