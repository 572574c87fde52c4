import fc from "fast-check";
import { expect, it } from "vitest";
import { coversFile } from "../../src/lucicfg/file-patterns.js";
import { runs } from "../support/property.js";

it.each([
  [["*.cfg"], "luci/a.cfg", false],
  [["**/*.cfg"], "luci/a.cfg", true],
  [["luci/*/a.cfg"], "luci/ci/a.cfg", true],
  [["!*.txt"], "a.cfg", true],
  [["*", "!*.cfg"], "a.cfg", false],
  [[], "a.cfg", false],
  [["a\\*"], "a*", true],
  [["a\\*"], "ab", false],
  [["[^a-c]?"], "d😀", true],
  // Go never goes back to an earlier star, so the class takes the `x` and the second star meets the `/`.
  [["*[^y]*z"], "x/z", false],
])("finds that %j covers %s: %s", (patterns, name, isCovered) => {
  expect(coversFile(patterns, name)).toBe(isCovered);
});

it("agrees with a regular expression", () => {
  const PARTS = { a: "a", b: "b", "/": "/", "😀": "😀", "*": "[^/]*", "?": "[^/]", "[ab]": "[ab]", "\\a": "a" };
  const patterns = fc.array(fc.constantFrom(...Object.keys(PARTS)), { minLength: 1, maxLength: 5 });
  const names = fc.string({ unit: fc.constantFrom("a", "b", "/", "😀"), maxLength: 5 });
  const agrees = (parts, name) => {
    fc.pre(!parts.join("").startsWith("**/"));
    const expression = new RegExp(`^${parts.map((each) => PARTS[each]).join("")}$`, "u");
    expect(coversFile([parts.join("")], name)).toBe(expression.test(name));
  };
  fc.assert(fc.property(patterns, names, agrees), runs(5000));
});
