import path from "node:path";
import type { FileFacts } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { contentSpan, topLevelLoads } from "../../src/syntax/shapes.js";
import { stringValue } from "../../src/syntax/strings.js";

export const deprecatedFunction = defineCheck({
  name: "deprecated-function",
  group: "lucicfg",
  default: "on",
  summary: "A loaded function has a `Deprecated:` section in its docstring.",
  why: "Its author plans to remove it. lucicfg misses this for paths such as `//lib/a.star`, so there it is only advice.",
  example: {
    bad: 'load("lib.star", "old_builder")',
    good: 'load("lib.star", "builder")',
    files: {
      "lib.star":
        'def builder():\n    """Adds a builder."""\n\ndef old_builder():\n    """Adds one.\n\n    Deprecated:\n      Use builder.\n    """',
    },
  },
  readsOtherFiles: true,
  visit: (file) => ({
    done() {
      const { facts } = file;
      for (const { module, items } of topLevelLoads(facts.module)) {
        const reference = stringValue(module);
        const seenByLucicfg = deprecatedIn(facts, asLucicfgLintReads(facts, reference));
        const isLabel = /^(?::|@?\/\/.*:)/.test(reference);
        const target = isLabel ? undefined : facts.place.project.resolve(facts.directory, reference);
        const actual = isLabel ? seenByLucicfg : deprecatedIn(facts, target?.kind === "file" ? target.path : undefined);
        if (!actual?.length && !file.hasDirectives) continue;
        for (const [symbol, item] of new Map(items.map((each) => [stringValue(each.symbol), each]))) {
          const span = contentSpan(item.symbol);
          const count = (names: readonly string[] | undefined): number =>
            names?.filter((name) => name === symbol).length ?? 0;
          const message = `\`${symbol}\` is deprecated. Its docstring should say what to use instead.`;
          if (count(actual) === 0 && (!actual || count(seenByLucicfg) > 0)) file.markSuppressionsUsed(span);
          for (let i = 0; i < count(actual); i++) file.report(span, message, { advice: i >= count(seenByLucicfg) });
        }
      }
    },
  }),
});

function deprecatedIn({ place }: FileFacts, file: string | undefined): readonly string[] | undefined {
  return file === undefined ? undefined : place.project.deprecatedIn(file);
}

/** lucicfg's linter takes the string for a Bazel label, and always starts from the root. */
function asLucicfgLintReads({ place }: FileFacts, reference: string): string | undefined {
  const label = reference.replace(/^@(?=\/\/)/, "");
  let relative = label.replace(/^:+/, "");
  if (label.startsWith("//"))
    relative = label.includes(":")
      ? label.slice(2).replace(":", "/")
      : `${label.slice(2)}/${path.posix.basename(label)}`;
  return label.startsWith("@") || !relative.endsWith(".star")
    ? undefined
    : place.project.fileUnder(place.root, relative);
}
