import { expect, it } from "vitest";
import { printUntilStable, UnsafeOutputError } from "../../src/format/format.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { Source } from "../../src/syntax/text/source.js";

function verify(text, print, keywordsMayMove = false) {
  const source = Source.of(text);
  return printUntilStable({ source, module: parse(source) }, print, keywordsMayMove).source.text;
}

it.each([
  ["another name", "a = 1", "b = 1"],
  ["another number", "a = 1e-5", "a = 1e-6"],
  ["another string", "a = 'x'", 'a = "y"'],
  ["bytes for a string", "a = 'x'", 'a = b"x"'],
  ["a raw string's value", "a = r'\\n'", 'a = "\\n"'],
  ["another operator", "a = b+c", "a = b - c"],
  ["another assignment", "a+=1", "a = 1"],
  ["another grouping", "a = (b+c)*d", "a = b + c * d"],
  ["a regrouped negation", "not not a in b", "not (not a) in b"],
  ["a tuple for a value", "a = ( b )", "a = (b,)"],
  ["a lost statement", "a;b", "a"],
  ["an added statement", "a ", "a\nb"],
  ["swapped statements", "a;b", "b\na"],
  ["a statement out of its block", "if a:\n  b\n  c", "if a:\n    b\nc"],
  ["swapped positional arguments", "f(a,b)", "f(b, a)"],
  ["keywords sorted without a rule", "f(b=1,a=2)", "f(a = 2, b = 1)"],
  ["a lost star", "f(* a)", "f(a)"],
  ["a list sorted without a marker", "['b','a']", '["a", "b"]'],
  ["a lost item of a sorted list", "# keep sorted\n['b','a']", '# keep sorted\n["a"]'],
  ["swapped load aliases", "load('m',a='x',b='y')", 'load("m", a = "y", b = "x")'],
  ["a moved slice bound", "a[b :]", "a[:b]"],
  ["a changed docstring word", 'def f():\n  """One."""', 'def f():\n    """Two."""'],
])("refuses %s", (_, input, wrong) => {
  expect(() => verify(`${input}\n`, () => `${wrong}\n`)).toThrow(/change what the program means/);
});

it.each([
  ["a lost comment", "a # one\nb # two\n", "a  # one\nb\n", /lose a comment/],
  ["one of two equal comments lost", "a # one\nb # one\n", "a  # one\nb\n", /lose a comment/],
  ["a changed comment", "a # one\n", "a  # on\n", /lose a comment/],
  ["an added comment", "a \n", "a  # one\n", /add a comment/],
  ["text that does not parse", "a = (1 )\n", "a = (1\n", /does not parse/],
])("refuses %s", (_, input, wrong, message) => {
  expect(() => verify(input, () => wrong)).toThrow(message);
});

it("refuses output that never settles", () => {
  expect(() => verify("a\n", ({ source }) => `${source.text}\n`)).toThrow(UnsafeOutputError);
});

it.each([
  ["sorted keywords under a rule", "f(b=1,a=2)\n", "f(a = 2, b = 1)\n"],
  ["sorted load items", "load('m','b','a')\n", 'load("m", "a", "b")\n'],
  ["a list that is kept sorted", "# keep sorted\n['b','a','b']\n", '# keep sorted\n["a", "b"]\n'],
])("accepts %s", (_, input, output) => {
  expect(verify(input, () => output, true)).toBe(output);
});

it("prints an unchanged text once, and does not parse it again", () => {
  const source = Source.of("a = 1\n");
  const parsed = { source, module: parse(source) };
  let calls = 0;
  expect(printUntilStable(parsed, () => (calls++, "a = 1\n"), false)).toBe(parsed);
  expect(calls).toBe(1);
});
