import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { checksPage } from "../../scripts/checks-page.js";
import { BUILT_IN } from "../../src/engine/catalogue.js";
import { INERT_NAMES, namesIn, selectChecks } from "../../src/lint/check-list.js";
import { topicsOf } from "../../src/report/explain.js";
import { reportOf } from "../support/evaluation.js";
import { PACKAGE, readTopic, topicFiles } from "../support/golden.js";
import { PROJECT_TOPICS } from "../support/recorded.js";
import { workbench } from "../support/workbench.js";

const ENTRY = 'pkg.entrypoint("main.star")\n';

describe.each(topicsOf(BUILT_IN).filter(({ example }) => example))("the example of $name", ({ name, example, fix }) => {
  const checks = `none,+${name}${name.endsWith("-suppression") ? ",+confusing-name" : ""}`;
  const isEvaluated = BUILT_IN.some((check) => check.name === name && check.isEvaluated);
  const isScript = example.bad.startsWith("#!");
  const files = { ...(!isScript && { "PACKAGE.star": `${PACKAGE}${isEvaluated ? ENTRY : ""}` }), ...example.files };
  const findingsIn = (text) =>
    isEvaluated
      ? reportOf({ ...files, "main.star": text }, { checks: checks.split(","), names: ["main.star"] }).findings
      : workbench({ checks, files }).check(text).findings;
  const own = (text) => findingsIn(`${text}\n`).filter(({ category }) => [name, "syntax"].includes(category));

  it("is found when bad, with a fix if one is described, and not when good", () => {
    expect(new Set(own(example.bad).map(({ category }) => category))).toEqual(new Set([name]));
    expect(own(example.good)).toEqual([]);
    for (const { safe } of own(example.bad).flatMap((finding) => finding.fix ?? []))
      expect(["both", safe ? "safe" : "unsafe"]).toContain(fix.safety);
  });

  it.skipIf(name === "formatting" || name.endsWith("-suppression"))("is silenced as its explanation says", () => {
    const directive = `# buildifier: disable=${name}\n`;
    expect(own(example.bad.replace(/^(?=[^\s])(?!""")|^(?="""[^]*"""$)/gm, directive))).toEqual([]);
  });
});

it("has golden cases that trigger every check", () => {
  const findings = [...topicFiles().map(({ file }) => file), ...PROJECT_TOPICS]
    .flatMap((file) => readTopic(file).cases.map(({ expected }) => expected.findings ?? ""))
    .join("");
  const unseen = BUILT_IN.filter(({ name }) => !new RegExp(` ${name}\\??: `).test(findings));
  expect(unseen.map(({ name }) => name)).toEqual([]);
});

it("has a page that is up to date; `npm run docs` writes it", () => {
  expect(fs.readFileSync("docs/checks.md", "utf8")).toBe(checksPage());
});

const inGroup = (name) => BUILT_IN.filter(({ group }) => group === name);

it("accepts lucicfg's 60 names, and no name of ours starts with another", () => {
  expect([inGroup("lucicfg").length, INERT_NAMES.length, inGroup("semantic").length]).toEqual([31, 29, 43]);
  const names = [...namesIn(BUILT_IN)];
  expect(
    inGroup("semantic").filter(({ name }) => names.some((other) => other !== name && name.startsWith(other))),
  ).toEqual([]);
});

it.each([
  ["", "undefined-name", "advice"],
  ["all", "undefined-name", "advice"],
  ["none", "undefined-name", "off"],
  ["+semantic", "undefined-name", "actionable"],
  ["+semantic,-undefined-name", "undefined-name", "off"],
  ["-semantic,+undefined-name", "undefined-name", "actionable"],
  ["", "load-on-top", "off"],
  ["all", "load-on-top", "actionable"],
  ["-load,default", "load", "actionable"],
])("the list [%s] makes %s %s", (list, name, state) => {
  const active = selectChecks(BUILT_IN, list.split(",").filter(Boolean)).active.find(
    ({ check }) => check.name === name,
  );
  expect(active ? (active.actionable ? "actionable" : "advice") : "off").toBe(state);
});
