import fc from "fast-check";
import { expect, it } from "vitest";
import { Scopes } from "../../src/syntax/scopes.js";
import { catching } from "../../src/base/catching.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { parseBroken } from "../../src/syntax/parse/parse-broken.js";
import { Scanner } from "../../src/syntax/parse/scanner.js";
import { Source } from "../../src/syntax/text/source.js";
import { walk } from "../../src/syntax/walk.js";
import { lintablePrograms } from "../support/lintable.js";
import { mutated } from "../support/mutations.js";
import { programs } from "../support/programs.js";
import { runs } from "../support/property.js";
import { workbench } from "../support/workbench.js";

const treeOf = (text) => parseBroken(Source.of(text));
const namesIn = (module) => [...new Scopes(module).file.bindings.keys()];

function nodesOf(text) {
  const nodes = [];
  walk(treeOf(text).body.statements, (node) => nodes.push(node));
  return nodes;
}

it.each([
  ["a member", "x = luci.", { kind: "Dot", member: "", object: { name: "luci" } }],
  ["half a member", "luci.cq_", { kind: "Dot", member: "cq_" }],
  ["an open call", "f(a = 1, ", { kind: "Call", args: [{ keyword: { name: "a" } }] }],
  ["a keyword without a value", "f(g(a = ), b = 1)", { kind: "KeywordArgument", value: { kind: "Name", name: "" } }],
  ["a missing comma", "f(a = 1\n      bu\n      c = 2)", { kind: "Call", args: [{}, { name: "bu" }, {}] }],
  ["an open string", 'f(a = "lin', { kind: "String", text: '"lin"' }],
  ["a def with no body", "def g(p, q):", { kind: "Def", name: { name: "g" }, parameters: [{}, {}] }],
  ["a def with no colon", "def g(p)", { kind: "Def", name: { name: "g" }, parameters: [{}] }],
  ["an if with no condition", "if :\n        z = 1", { kind: "Assignment", target: { name: "z" } }],
  ["a line of nonsense", "$ = ) for 1 else", { kind: "Name", name: "" }],
])("keeps the statements and scopes around %s", (_, line, node) => {
  const text = `A = 1\n\ndef f(before):\n    first = 1\n    ${line}\n    last = 2\n\nB = 2\n`;
  const { file, all } = new Scopes(treeOf(text));
  expect([...file.bindings.keys()]).toEqual(["A", "f", "B"]);
  expect([...all[1].bindings.keys()]).toEqual(expect.arrayContaining(["before", "first", "last"]));
  const matches = (each) => !(catching(Error, () => expect(each).toMatchObject(node)) instanceof Error);
  expect(nodesOf(text).some(matches)).toBe(true);
});

it("finds the definitions before any place at which a file is cut, or loses a token", () => {
  const property = fc.property(fc.oneof(programs({ hard: true }), lintablePrograms), (program) => {
    const { text } = Source.of(program);
    const { statements } = parse(Source.of(text)).body;
    const defining = statements
      .filter(({ kind }) => ["Def", "Assignment", "Load"].includes(kind))
      .map((statement) => ({ end: statement.end, names: namesIn({ body: { statements: [statement] } }) }));
    for (const { start, end } of new Scanner(text).run().tokens) {
      const before = defining
        .filter((each) => text.slice(each.end, start).includes("\n"))
        .flatMap(({ names }) => names);
      for (const broken of [text.slice(0, start), text.slice(0, start) + text.slice(end)]) {
        const found = new Set(namesIn(treeOf(broken)));
        expect(
          before.filter((name) => !found.has(name)),
          broken,
        ).toHaveLength(0);
      }
    }
  });
  fc.assert(property, { ...runs(15), endOnFailure: true });
});

it("gives a tree for any damaged text, and the engine still gives one finding and no change", () => {
  const property = fc.property(mutated(programs({ hard: true })), (text) => {
    expect(treeOf(text).body.statements).toBeInstanceOf(Array);
    const { module, findings, isChanged } = workbench({}).fix(text);
    if (!module) expect([isChanged, findings.map(({ category }) => category)]).toEqual([false, ["syntax"]]);
  });
  fc.assert(property, runs(500));
});
