import { expect, it } from "vitest";
import { mask } from "../../src/syntax/parse/mask.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { Scanner } from "../../src/syntax/parse/scanner.js";
import { treeSitter } from "../../src/syntax/parse/tree-sitter/parser.js";
import { Source } from "../../src/syntax/text/source.js";

const maskOf = (text) => mask(new Scanner(text).run().tokens);
function outlineOf(program) {
  const { types, typeNames, hasError } = treeSitter().outline(program);
  return { types: types.map((index) => typeNames[index]), hasError };
}

it("is one program for the file, with real statements and canonical indentation", () => {
  const text = "# Note.\ndef f(x):\n\tif x:\n\t\t\treturn 'a'\n\n\ty = [\n1,\n]\n";
  expect(maskOf(text)).toBe("def a (a ):\n if None[a ]:\n  return 0 \n None[a ]=None[[0 ,]]\n");
});

// Each text is Starlark. Without the respelling, Python's grammar refuses it or gives it a shape that is not Starlark's.
it.each([
  ["a name that is special in Python", "class = await\n", "ERROR"],
  ["a call as a target", "f() = 1\n", "ERROR"],
  ["a list as a target", "[a] = b\n", "list_pattern"],
  ["a loop target", "for (a) in b: pass\n", "tuple_pattern"],
  ["a bare tuple as a condition", "if a, b: pass\n", "ERROR"],
  ["an annotation", "def f(a: b[c]): pass\n", "generic_type"],
  ["a star before an operation", "f(*a.b + c)\n", "list_splat"],
])("respells %s", (_, text, unwanted) => {
  const { types, hasError } = outlineOf(text);
  expect(unwanted === "ERROR" ? hasError : types.includes(unwanted)).toBe(true);
  expect(outlineOf(maskOf(text))).toMatchObject({ hasError: false, types: expect.not.arrayContaining([unwanted]) });
});

it("gives `&` its precedence over `^`", () => {
  expect(outlineOf("a ^ b & c\n").types.slice(2, 4)).toEqual(["binary_operator", "binary_operator"]);
  expect(parse(Source.of("a ^ b & c\n")).body.statements[0].expression).toMatchObject({
    operator: "^",
    right: { operator: "&" },
  });
});

it("ends a lambda before the next clause", () => {
  const { expression } = parse(Source.of("[a for a in b if lambda: c if d]\n")).body.statements[0];
  expect(expression.clauses.map(({ kind }) => kind)).toEqual(["ForClause", "IfClause", "IfClause"]);
});
