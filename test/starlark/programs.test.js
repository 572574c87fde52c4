// Runs the programs under programs/. Each starts at a line `# === name`, and runs on its own. A statement that ends in
// `# => text` must have that `repr`, and a program whose name starts with `fails:` must have the findings that are
// recorded below it, which `npm run golden` rewrites. The programs are
// model-written, and what they expect was seen with lucicfg 1.46.6.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { applyEdits } from "../../src/findings/edits.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { Source } from "../../src/syntax/text/source.js";
import { findingsOf, SCRIPT } from "../support/evaluation.js";
import { findingsOfProgram, RECORDED } from "../support/recorded.js";

const DIRECTORY = path.join(import.meta.dirname, "programs");
const run = (program, maxSteps) => findingsOf({ "main.star": SCRIPT + program }, maxSteps);

const SHOWS = `
def shows(value, text):
    if repr(value) != text:
        fail(repr(value), "is not", text)
`;

/** Turns each `value  # => text` into a call of `shows`. */
function withAssertions(program) {
  const { body, comments } = parse(Source.of(program));
  const edits = comments
    .filter(({ text }) => text.startsWith("# => "))
    .map(({ line, text }) => {
      const { start, end } = body.statements.findLast(({ endLine }) => endLine === line);
      return { start, end, text: `shows((${program.slice(start, end)}), ${JSON.stringify(text.slice(5))})` };
    });
  expect(edits).not.toEqual([]);
  return `${SHOWS}${applyEdits(program, edits)}fail("the end")\n`;
}

describe.each(fs.readdirSync(DIRECTORY))("%s", (topic) => {
  const parts = fs
    .readFileSync(path.join(DIRECTORY, topic), "utf8")
    .split(/^# === /m)
    .slice(1);
  it.each(parts.map((part) => part.split(/\n([^]*)/)))("%s", (name, program) => {
    if (name.startsWith("fails:")) {
      const recorded = program.match(RECORDED)?.join("");
      expect(findingsOfProgram(program)).toBe(recorded);
      expect(recorded).not.toMatch(/^\D+\d+ internal:/m);
      expect(run(program).some(({ actionable }) => actionable)).toBe(true);
    } else {
      expect(run(withAssertions(program)).map(({ message }) => message)).toEqual([
        "The configuration calls `fail`: the end",
      ]);
    }
  });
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

it.each([
  ["large ints", "b = 1 << 500\nfor _ in range(11):\n    b = b * b\nreturn [-b for _ in range(1000000)]"],
  [
    "one typo many times",
    'd = {"builder-name-%d" % i: 1 for i in range(3000)}\nreturn [d["buidler-name-%d" % i] for i in range(3000)]',
  ],
  ["one mistake in a loop", 'for i in range(100000000):\n    x = 1 + "a"'],
  ["a long search", 'return ("a" * 1000000).rfind("a" * 500000 + "b")'],
  ["a long tuple", 't = ("b",) * 1000000\nfor _ in range(1000000):\n    "a".startswith(t)'],
  ["many pieces", 'return ("a " * 30000000).split()'],
  ["many regexps", 'for i in range(100000):\n    cq.location_filter(path_regexp = "(a|b){1000}%d" % i)'],
])("stops %s within a small budget", (_, body) => {
  const findings = run(`def f():\n${body.replace(/^/gm, "    ")}\n\nX = f()\n`, 300_000);
  expect(findings.some(({ message }) => message.includes("budget of 300,000 steps"))).toBe(true);
});
