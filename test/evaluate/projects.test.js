import fc from "fast-check";
import { expect, it } from "vitest";
import { applyEdits } from "../../src/findings/edits.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { Source } from "../../src/syntax/text/source.js";
import { walk } from "../../src/syntax/walk.js";
import { casesIn, findingsOf, SCRIPT } from "../support/evaluation.js";
import { Project } from "../support/project.js";

const cases = casesIn("projects.jsonl");
const correct = cases.filter(({ check }) => !check);

it.each(cases.filter(({ check }) => check))("finds $name", ({ files, check, at }) => {
  const findings = findingsOf(files);
  expect(findings.some(({ category, place }) => category === check && at.includes(place))).toBe(true);
});

it.each(correct)("finds nothing in $name", ({ files }) => {
  expect(findingsOf(files).map(({ message }) => message)).toEqual([]);
});

/** The expressions whose value is passed, assigned, listed, tested or returned. */
function valuesIn(text) {
  const found = [];
  walk(parse(Source.of(text)).body.statements, (node) => {
    if (["KeywordArgument", "StarArgument", "Assignment", "Return", "DictEntry"].includes(node.kind))
      found.push(node.value);
    if (node.kind === "Call") found.push(node, ...node.args.filter(({ kind }) => !kind.endsWith("Argument")));
    found.push(node.condition, node.iterable, node.defaultValue, node.key);
  });
  return found.filter(Boolean);
}

it("never finds more because a value of a correct project is unknown", () => {
  const property = fc.property(fc.constantFrom(...correct), fc.nat(), fc.nat(), ({ files }, file, choice) => {
    const names = Object.keys(files).filter((name) => name.endsWith(".star") && !name.endsWith("PACKAGE.star"));
    const name = names[file % names.length];
    const values = valuesIn(files[name]);
    fc.pre(values.length > 0);
    const { start, end } = values[choice % values.length];
    const head = files[name].startsWith("#!") ? files[name].indexOf("\n") + 1 : 0;
    // The value passes through a function of lucicfg that lucifmt does not know.
    const text = applyEdits(files[name], [
      { start: head, end: head, text: 'load("@stdlib//internal/graph.star", hidden = "graph")\n' },
      { start, end, text: `hidden.same(${files[name].slice(start, end)})` },
    ]);
    expect(findingsOf({ ...files, [name]: text }).map(({ message }) => `${message}\n${text}`)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.LUCIFMT_RUNS ?? 600) });
});

const HOSTS = 'luci.project(name = "p", buildbucket = "b.example.com", swarming = "s.example.com")\n';
const FILES = {
  "main.star": `${SCRIPT}load("//lib.star", "builder")\n${HOSTS}luci.bucket(name = "ci")\nluci.recipe(name = "r", cipd_package = "p")\nbuilder("linux")\n`,
  "lib.star": 'def builder(name):\n    luci.builder(name = name, bucket = "ci", executable = "r")\n',
};
const SEMANTIC = ["--checks", "none,+semantic"];

it("renews a cached result when a file that it read changes, and gives the calls that led to a finding", () => {
  const project = new Project(FILES);
  expect(project.json(SEMANTIC).brief).toEqual([]);
  project.write({ "main.star": FILES["main.star"].replace('"ci"', '"cd"') });
  for (const { brief, findings } of [project.json(SEMANTIC), project.json(SEMANTIC)]) {
    expect(brief).toEqual(["lib.star:2 unknown-reference"]);
    expect(findings[0].related.map(({ path, start }) => `${path}:${start.line}`)).toEqual(["main.star:6"]);
  }
  expect(project.json([...SEMANTIC, "--jobs", "2", "--no-cache"]).brief).toEqual(["lib.star:2 unknown-reference"]);
  expect(project.run(["lint", "."]).stdout).not.toContain("unknown-reference");
});

it("lets a comment and a baseline silence what evaluation finds", () => {
  const project = new Project({ ...FILES, "main.star": `${FILES["main.star"]}builder("linux")\n` });
  expect(project.json(SEMANTIC).brief).toEqual(["main.star:7 duplicate-declaration"]);
  project.run([...SEMANTIC, "--baseline", "known.json", "--update-baseline"]);
  expect(project.run([...SEMANTIC, "--baseline", "known.json"]).status).toBe(0);
  project.write({
    "main.star": `${FILES["main.star"]}builder("linux")  # buildifier: disable=duplicate-declaration\n`,
  });
  expect(project.json(SEMANTIC).brief).toEqual([]);
});
