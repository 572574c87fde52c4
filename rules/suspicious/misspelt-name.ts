import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { memoize } from "../../src/base/memo.js";
import { didYouMean, editDistance } from "../../src/base/suggest.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringsOf } from "../../src/lucicfg/advice.js";
import { KNOWN_ROLES, RECIPE_REPOSITORIES } from "../../src/lucicfg/services/facts.js";
import { NONE } from "../../src/starlark/values/make.js";
import { type Value } from "../../src/starlark/values/value.js";
import { exampleWith } from "../example-project.js";

export const misspeltName = defineCheck({
  name: "misspelt-name",
  group: "suspicious",
  default: "advice",
  summary: "A role or the property of a recipe module is nearly a known one, or a builder's name has a stray space.",
  why: "Nothing refuses these. A module reads only its exact property, so it runs with its defaults, and a builder with a stray space is not found under its name.",
  example: exampleWith(
    (key) => `luci.builder(name = "linux", bucket = "ci", executable = "build", properties = {"${key}": {}})`,
    "$biuld/siso",
    "$build/siso",
  ),
  fix: { safety: "unsafe", does: "Writes the likely name, if the wrong one is a literal." },
  applies: isLucicfgModule,
  isEvaluated: true,
  judge({ graph, report }) {
    const [roleFor, propertyFor] = [memoize(meantRole), memoize(meantProperty)];
    for (const {
      declaration: { call, rule, trace },
    } of graph.nodes) {
      const given = (name: string): Value =>
        call && Object.hasOwn(call.schema.parameters, name) ? call.get(name) : NONE;
      const check = (
        values: readonly Value[],
        meant: (text: string) => string | undefined,
        effect: (text: string) => string,
      ): void => {
        for (const { value, text } of values.flatMap(stringsOf)) {
          const likely = meant(text);
          if (likely !== undefined)
            report({ trace, value, likely, message: `${effect(quoted(text))}${didYouMean({ text: likely })}` });
        }
      };
      check(
        [given("roles"), rule === "luci.custom_role" ? given("extends") : NONE],
        roleFor,
        (role) => `There is probably no role ${role}, so the project's realms would not be updated.`,
      );
      check(
        [given("properties"), given("shadow_properties")].flatMap(keysOf),
        propertyFor,
        (key) => `No recipe module reads the property ${key}, so it has no effect.`,
      );
      if (rule === "luci.builder")
        check(
          [given("name")],
          meantBuilder,
          (name) => `The name ${name} has a stray space, so the builder is not found as people would type it.`,
        );
    }
  },
});

function keysOf(table: Value): Value[] {
  return table.type === "dict" ? Array.from(table.known.values(), ({ key }) => key) : [];
}

function nearestWithin(edits: number, word: string, candidates: readonly string[]): string | undefined {
  if (candidates.includes(word)) return undefined;
  const near = candidates.filter(({ length }) => Math.abs(length - word.length) <= edits);
  const distances = near.map((each) => editDistance(word.toLowerCase(), each.toLowerCase()));
  return near[distances.indexOf(Math.min(edits, ...distances))];
}

function meantRole(role: string): string | undefined {
  return role.startsWith("role/") ? nearestWithin(2, role, KNOWN_ROLES) : undefined;
}

function meantProperty(key: string): string | undefined {
  const [, dollar, repository = "", module] = /^(\$?)([^/]+)\/([^/]+)$/.exec(key) ?? [];
  const meant = dollar
    ? nearestWithin(1, repository, RECIPE_REPOSITORIES)
    : RECIPE_REPOSITORIES.find((each) => each === repository);
  return meant && `$${meant}/${module}`;
}

function meantBuilder(name: string): string | undefined {
  const tidy = name.replace(/ +/g, " ").replace(/^ | $/g, "");
  return tidy === name ? undefined : tidy;
}
