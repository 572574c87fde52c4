import fc from "fast-check";
import { RE2JS } from "re2js";
import { expect, it } from "vitest";
import { regexpFault } from "../../src/lucicfg/schema/regexp.js";
import { Budget } from "../../src/starlark/budget.js";
import { runs } from "../support/property.js";

const PIECES = [
  ..."az09AZ_/.:@=, -+*?|^$()[]{}\\",
  "a-z",
  "0-9",
  "\\d",
  "\\w",
  "\\.",
  "\\-",
  "\\_",
  "(?:",
  "[^",
  "[a",
  "z]",
];

function isValid(pattern) {
  try {
    return !!RE2JS.compile(pattern);
  } catch {
    return false;
  }
}

it("takes no short cut past a pattern that RE2 refuses", () => {
  const patterns = fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }).map((pieces) => pieces.join(""));
  const agrees = (pattern) => expect(regexpFault(pattern, new Budget(0)) === undefined).toBe(isValid(pattern));
  fc.assert(
    fc.property(patterns, (pattern) => void agrees(pattern)),
    runs(20_000),
  );
});
