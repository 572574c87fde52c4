import { pathToFileURL } from "node:url";
import { loadPackage } from "../base/packages.js";
import { UsageError } from "../base/usage-error.js";
import { messageOf } from "../base/wording.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { diskFiles } from "../files/disk.js";
import { FIXED_CATEGORIES } from "../findings/categories.js";
import type { Edit } from "../findings/finding.js";
import type { PluginCheck, PluginFile } from "../lint/check-interface.js";
import { BASES, type Catalogue, namesIn } from "../lint/check-list.js";
import type { Check } from "../lint/check.js";

/** The built-in checks and those of the plugins, which are given as absolute paths. */
export async function loadCatalogue(plugins: readonly string[]): Promise<Catalogue> {
  const catalogue = [...BUILT_IN];
  const taken = new Set([...BASES, ...FIXED_CATEGORIES, ...namesIn(BUILT_IN)]);
  for (const file of new Set(plugins)) {
    const refuse = (problem: string): UsageError => new UsageError(`The plugin ${file} ${problem}`);
    if (diskFiles().kind(file) !== "file") throw refuse("does not exist.");
    const module: unknown = await loadPackage("./bin/import.js")
      .importModule(pathToFileURL(file).href)
      .catch((error: unknown) => {
        throw refuse(`could not be loaded: ${messageOf(error)}`);
      });
    const exported = typeof module === "object" && module !== null && "default" in module ? module.default : undefined;
    for (const check of [exported].flat()) {
      if (!isPluginCheck(check))
        throw refuse(
          "must export by default a check, or a list of checks, each with `name`, `summary`, and `visit` or `declaration`.",
        );
      if (!/^[a-z][a-z0-9-]*$/.test(check.name))
        throw refuse(`has a check \`${check.name}\`. A name is lower case, with hyphens.`);
      if (taken.has(check.name)) throw refuse(`has a check \`${check.name}\`, but that name is taken. Rename it.`);
      taken.add(check.name);
      catalogue.push(adopt(check));
    }
  }
  return catalogue;
}

function isPluginCheck(value: unknown): value is PluginCheck {
  if (typeof value !== "object" || value === null || !("name" in value && "summary" in value)) return false;
  const handlers = ["visit" in value ? value.visit : undefined, "declaration" in value ? value.declaration : undefined];
  const hasHandler =
    handlers.some(Boolean) && handlers.every((each) => each === undefined || typeof each === "function");
  return typeof value.name === "string" && typeof value.summary === "string" && hasHandler;
}

/** A plugin sees only the documented part of the file. It is plain JavaScript, so what it reports is checked. */
function adopt(check: PluginCheck): Check {
  const { name, summary, why = summary, example = { bad: "", good: "" }, fix } = check;
  return {
    name,
    summary,
    why,
    example,
    group: "plugin",
    default: "on",
    fix: fix === undefined ? undefined : { safety: undefined, does: fix },
    isEvaluated: !!check.declaration,
    declaration: check.declaration?.bind(check),
    visit(file) {
      const view: PluginFile = {
        path: file.facts.place.path,
        text: (span) => file.text(span),
        apiName: (expression) => file.facts.values.apiName(expression),
        report(span, message: unknown, options = {}) {
          const edits: readonly Partial<Edit>[] = options.safeFix ?? options.unsafeFix ?? [];
          if (typeof message !== "string" || edits.some(({ text }) => typeof text !== "string")) {
            throw new TypeError("a message and the `text` of each edit must be strings");
          }
          file.report(span, message, options);
        },
      };
      return { ...check.visit?.(view) };
    },
  };
}
