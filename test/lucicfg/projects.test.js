// Checks the projects under projects/, which have the form of the golden cases, with these options:
//
// - `finds:` names the check, or `*` for any, that must report at one of the lines that end in `# <- here`, or that
//   `at:` names. Without it, no mistake may be found.
// - `whole:` also asks that evaluation never loses track.
// - `with:` adds files from common.txt. A line such as `<demo project>` stands for the text of that name there.
//
// The projects are model-written. Whether they generate was seen with lucicfg 1.46.6, unless they are `unconfirmed`.
// Checks and places are model-labelled.

import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { applyEdits } from "../../src/findings/edits.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { Source } from "../../src/syntax/text/source.js";
import { walk } from "../../src/syntax/walk.js";
import { findingsOf, mistakesOf, SCRIPT } from "../support/evaluation.js";
import { readTopic } from "../support/golden.js";
import { Project } from "../support/project.js";
import { runs } from "../support/property.js";

const DIRECTORY = path.join(import.meta.dirname, "projects");
const [{ given: COMMON }] = readTopic(path.join(import.meta.dirname, "common.txt")).cases;

function projectOf(topic, { name, options, given }) {
  const shared = (options.with?.split(" ") ?? []).map((file) => [file, COMMON[`file ${file}`]]);
  const own = Object.entries(given).map(([section, text]) => [
    section.replace("file ", ""),
    text.replace(/^(<\w+ project>)\n/gm, (_, part) => COMMON[`file ${part}`]),
  ]);
  const marked = own.flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) => (line.endsWith("# <- here") ? [`${file}:${index + 1}`] : [])),
  );
  const places = [...marked, ...(options.at?.split(" ") ?? [])];
  return {
    name: `${topic}: ${name}`,
    topic,
    files: Object.fromEntries([...own, ...shared]),
    check: options.finds,
    places,
    isWhole: "whole" in options,
  };
}

const cases = fs
  .readdirSync(DIRECTORY)
  .flatMap((file) => readTopic(path.join(DIRECTORY, file)).cases.map((each) => projectOf(path.parse(file).name, each)));
const correct = cases.filter(({ check }) => !check);

it.each(cases.filter(({ check }) => check))("finds $name", ({ files, check, places }) => {
  const found = mistakesOf(files).filter(({ category }) => category === check || check === "*");
  expect(found.map(({ place }) => place).filter((place) => places.includes(place))).not.toEqual([]);
});

it.each(correct)("finds nothing in $name", ({ files, isWhole }) => {
  expect((isWhole ? findingsOf : mistakesOf)(files).map(({ message }) => message)).toEqual([]);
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
