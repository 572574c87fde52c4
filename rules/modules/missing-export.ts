import { type FileFacts, isLucicfgModule } from "../../src/analysis/file-facts.js";
import type { ModuleSummary } from "../../src/analysis/modules/summary.js";
import { memoize } from "../../src/base/memo.js";
import { didYouMean, Speller } from "../../src/base/suggest.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import { stdlibExports } from "../../src/lucicfg/internal/stdlib.js";
import type { Resolution } from "../../src/lucicfg/sources.js";
import { LUCICFG_VERSION } from "../../src/lucicfg/version.js";
import { stringValue } from "../../src/syntax/strings.js";

export const missingExport = defineCheck({
  name: "missing-export",
  group: "semantic",
  default: "advice",
  summary: "A `load` asks for a name that the module does not define.",
  why: "It was renamed or is misspelt. What a module merely loads is not exported; it has to assign it.",
  example: {
    bad: 'load("//lib.star", "POOL")',
    good: 'load("//lib.star", "POOLS")',
    files: { "lib.star": 'POOLS = ["ci"]' },
  },
  fix: {
    safety: "unsafe",
    title: (_, name) => `Load \`${name}\` instead`,
    does: "Loads the suggested name, under the old one if the file uses that, if what is written can only be a slip for it.",
  },
  applies: isLucicfgModule,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      const { facts } = file;
      const spellerOf = memoize(
        (exports: ReadonlySet<string>) => new Speller([...exports].filter((each) => !each.startsWith("_"))),
      );
      for (const { load, text, target } of facts.references) {
        const module = load && moduleAt(facts, target);
        if (load && !module) file.markSuppressionsUsed(load);
        if (!module) continue;
        for (const { alias, symbol } of load.items) {
          const name = stringValue(symbol);
          if (name.startsWith("_") || module.exports.has(name)) continue;
          if (module.globals.has(name)) {
            file.report(
              symbol,
              `${quoted(text)} only loads \`${name}\`, and loaded names are not exported. Load it from where it is defined.`,
            );
            continue;
          }
          const meant = spellerOf(module.exports).suggest(name);
          const keepsName = !alias && facts.scopes.file.bindings.get(name)?.reads.length;
          const where = target.kind === "stdlib" ? ` in lucicfg ${LUCICFG_VERSION}` : "";
          const unsafeFix = meant?.isSure
            ? replace(symbol, `${keepsName ? `${name} = ` : ""}"${meant.text}"`)
            : undefined;
          file.report(symbol, `${quoted(text)} does not define \`${name}\`${where}.${didYouMean(meant)}`, {
            unsafeFix,
          });
        }
      }
    },
  }),
});

function moduleAt(
  { place, environment }: FileFacts,
  target: Resolution,
): Pick<ModuleSummary, "exports" | "globals"> | undefined {
  if (target.kind === "file") return place.project.summary(target.path);
  if (target.kind !== "stdlib" || environment.newer) return undefined;
  return { exports: new Set(stdlibExports(target.path)), globals: new Set() };
}
