import { type FileFacts, isLucicfgModule } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/analysis/literals.js";
import { luciFacts } from "../../src/analysis/luci/api.js";
import type { Resolution } from "../../src/analysis/modules/project.js";
import type { ModuleSummary } from "../../src/analysis/modules/summary.js";
import { didYouMean, nearest } from "../../src/analysis/suggest.js";
import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import { stringValue } from "../../src/syntax/strings.js";

export const missingExport = defineCheck({
  name: "missing-export",
  summary: "A `load` asks for a name that the module does not define.",
  why: "It was renamed or is misspelt. What a module merely loads is not exported; it has to assign it.",
  example: {
    bad: 'load("//lib.star", "POOL")',
    good: 'load("//lib.star", "POOLS")',
    files: { "lib.star": 'POOLS = ["ci"]' },
  },
  fix: "Unsafe: loads the suggested name, under the old one if the file uses that.",
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { facts } = file;
      for (const { load, text, target } of facts.references) {
        const module = load && moduleAt(facts, target);
        if (load && !module) file.excuse(load);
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
          const meant = nearest(
            name,
            [...module.exports].filter((each) => !each.startsWith("_")),
          );
          const keepsName = !alias && facts.scopes.file.bindings.get(name)?.reads.length;
          const where = target.kind === "stdlib" ? ` in lucicfg ${luciFacts().version}` : "";
          const unsafeFix =
            meant === undefined ? undefined : replace(symbol, `${keepsName ? `${name} = ` : ""}"${meant}"`);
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
  if (target.kind !== "stdlib" || environment.wantsNewerLucicfg) return undefined;
  return { exports: new Set(luciFacts().stdlib.get(target.path)), globals: new Map() };
}
