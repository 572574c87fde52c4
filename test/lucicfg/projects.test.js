// Checks the projects under projects/, which have the form of the golden cases, with these options:
//
// - `finds:` names the check, or `*` for any, that must report at one of the lines that end in `# <- here`, or that
//   `at:` names. Without it, no mistake may be found.
// - `refused:` asks for some finding, if only that evaluation has lost track.
// - The section `findings` records all that is found. `npm run golden` rewrites it.
// - `whole:` also asks that evaluation never loses track.
// - `with:` adds files from common.txt. A line such as `<demo project>` stands for the text of that name there.
//
// The projects are model-written. Whether they generate was seen with lucicfg 1.46.6, unless they are `unconfirmed`.
// Checks and places are model-labelled.

import path from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { applyEdits } from "../../src/findings/edits.js";
import { isWhole } from "../../src/findings/outcome.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { Source } from "../../src/syntax/text/source.js";
import { walk } from "../../src/syntax/walk.js";
import { mistakesOf, reportOf, SCRIPT } from "../support/evaluation.js";
import { readTopic } from "../support/golden.js";
import { Project } from "../support/project.js";
import { runs } from "../support/property.js";
import { filesOfProject, findingsOfProject, PROJECT_TOPICS, sectionsOf } from "../support/recorded.js";

function projectOf(topic, testCase) {
  const { name, options } = testCase;
  const files = filesOfProject(testCase);
  const marked = Object.entries(files).flatMap(([file, text]) =>
    String(text)
      .split("\n")
      .flatMap((line, index) => (line.endsWith("# <- here") ? [`${file}:${index + 1}`] : [])),
  );
  const places = [...marked, ...(options.at?.split(" ") ?? [])];
  return { name: `${topic}: ${name}`, topic, testCase, files, check: options.finds, places, whole: "whole" in options };
}

const cases = PROJECT_TOPICS.flatMap((file) =>
  readTopic(file).cases.map((each) => projectOf(path.parse(file).name, each)),
);
const refused = cases.filter(({ testCase }) => testCase.options.refused);
const correct = cases.filter((each) => !each.check && !refused.includes(each));

it.each(refused)("does not pass $name", ({ testCase }) => {
  expect(sectionsOf(findingsOfProject(testCase))).toEqual(testCase.expected);
  expect(testCase.expected.findings).toBeTruthy();
});

it.each(cases.filter(({ check }) => check))("finds $name", ({ testCase, check, places }) => {
  const findings = findingsOfProject(testCase);
  expect(sectionsOf(findings)).toEqual(testCase.expected);
  const found = findings.filter(({ category, isGap }) => !isGap && (category === check || check === "*"));
  expect(found.map(({ place }) => place).filter((place) => places.includes(place))).not.toEqual([]);
});

it.each(correct)("finds nothing in $name", ({ testCase, whole }) => {
  const findings = findingsOfProject(testCase);
  expect(sectionsOf(findings)).toEqual(testCase.expected);
  expect(findings.filter(({ isGap }) => whole || !isGap).map(({ message }) => message)).toEqual([]);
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

it.each([...new Set(correct.map(({ topic }) => topic))])(
  "never finds more in %s because a value is unknown",
  (topic) => {
    const projects = fc.constantFrom(...correct.filter((each) => each.topic === topic));
    const property = fc.property(projects, fc.nat(), fc.nat(), ({ files }, file, choice) => {
      const names = Object.keys(files).filter((name) => name.endsWith(".star") && !name.endsWith("PACKAGE.star"));
      const name = names[file % names.length];
      const values = valuesIn(files[name]);
      fc.pre(values.length > 0);
      const { start, end } = values[choice % values.length];
      const head = files[name].startsWith("#!") ? files[name].indexOf("\n") + 1 : 0;
      // The value passes through a function of lucicfg that lucifmt does not know.
      const text = applyEdits(files[name], [
        { start: head, end: head, text: 'load("@stdlib//internal/luci/lib/service.star", hidden = "service")\n' },
        { start, end, text: `hidden.same(${files[name].slice(start, end)})` },
      ]);
      expect(mistakesOf({ ...files, [name]: text }).map(({ message }) => `${message}\n${text}`)).toEqual([]);
    });
    fc.assert(property, runs(30));
  },
);

/** lucicfg refuses each of these, at the end of any module that it runs. */
const FATAL = [
  'fail("no")',
  '_N = 1 + "a"',
  "def _dead():\n    return nobody",
  "_N = 1\n_N = 2",
  "return",
  "def _twice(a, a):\n    pass",
  'load("//loop.star", _loop = "LOOP")',
  'load("//gone.star", _gone = "X")',
  'load("//plain.star", _p = "_PRIVATE")',
  'load("@stdlib//internal/graph.star", _g = "nothing")',
  "luci.bucket(nam = 1)",
  'lucicfg.generator(lambda ctx: fail("late"))',
];

it("never calls a run whole that meets a fatal mistake, and fails a strict one", () => {
  const sound = correct.filter(({ files }) => "main.star" in files && !JSON.stringify(files).includes("9.0.0"));
  const hidden = fc.constantFrom("", "-evaluation-error", "-semantic");
  const property = fc.property(
    fc.constantFrom(...sound),
    fc.constantFrom(...FATAL),
    hidden,
    fc.boolean(),
    ({ files }, fatal, off, isChecked) => {
      const before = reportOf(files, { names: ["main.star"] }).outcomes;
      fc.pre(before.length > 0 && before.every(isWhole));
      const all = {
        ...files,
        "main.star": `${files["main.star"]}exec("//planted.star")\n`,
        "planted.star": `${fatal}\n`,
        "loop.star": 'load("//loop.star", _again = "LOOP")\nLOOP = 1\n',
        "plain.star": "_PRIVATE = 1\n",
      };
      const checks = ["none", "+semantic", off, "+incomplete-evaluation", "-api-deprecated"].filter(Boolean);
      const { findings, outcomes } = reportOf(all, {
        checks,
        names: ["main.star", ...(isChecked ? ["planted.star"] : [])],
      });
      expect(outcomes.every(isWhole)).toBe(false);
      expect(findings.some(({ actionable }) => actionable)).toBe(true);
    },
  );
  fc.assert(property, runs(150));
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

it.each([
  ["\ufeff{}", "a byte order mark"],
  ["[é]", '"é"'],
])("names the character at which %j stops being JSON", (data, named) => {
  const files = { "main.star": `${SCRIPT}json.decode(io.read_file("data.json"))\n`, "data.json": data };
  expect(mistakesOf(files).map(({ message }) => message)).toEqual([expect.stringContaining(`there is ${named} where`)]);
});
