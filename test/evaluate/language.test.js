import { expect, it } from "vitest";
import { casesIn, findingsOf, SCRIPT } from "../support/evaluation.js";

const run = (program, maxSteps) => findingsOf({ "main.star": SCRIPT + program }, maxSteps);
const cases = casesIn("language.jsonl");

it.each(cases.filter(({ fails }) => !fails))("computes $name", ({ program, repr }) => {
  const findings = run(`${program}fail("right") if repr(RESULT) == ${JSON.stringify(repr)} else None\n`);
  expect(findings.map(({ message }) => message)).toEqual(["The configuration calls `fail`: right"]);
});

it.each(cases.filter(({ fails }) => fails))("refuses $name", ({ program }) => {
  expect(run(program).map(({ category }) => category)).not.toEqual([]);
  expect(run(program).map(({ category }) => category)).not.toContain("internal");
});

it("takes JavaScript's special names for ordinary ones", () => {
  const program = `d = {"__proto__": 1}\ns = struct(constructor = 2)\nfail(d["__proto__"], s.constructor, d.get("toString"), hasattr(d, "constructor"))\n`;
  expect(run(program)[0].message).toBe("The configuration calls `fail`: 1 2 None False");
});

it.each([
  ["loops", "[None for a in range(1 << 40) for b in range(1 << 40) if False]"],
  ["doubles a string", 'def f():\n    s = "x"\n    for _ in range(99):\n        s += s\nf()'],
  ["doubles a list", "def f():\n    s = [1]\n    for _ in range(99):\n        s += s\nf()"],
  ["squares an int", "def f():\n    n = 3\n    for _ in range(99):\n        n *= n\nf()"],
  ["prints shared lists", "def f():\n    s = [1]\n    for _ in range(99):\n        s = [s, s]\n    str(s)\nf()"],
])("gives one warning for a program that %s without end", (_, program) => {
  const findings = run(`${program}\n`, 200_000);
  expect(findings.map(({ category, actionable }) => [category, actionable])).toEqual([["evaluation-error", false]]);
  expect(findings[0].message).toContain("--max-steps");
});
