// A long chain runs in a loop, and a short one does not. Both must give the same.
import { expect, it } from "vitest";
import { findingsOf, SCRIPT } from "../support/evaluation.js";

const failureOf = (expression) => findingsOf({ "main.star": `${SCRIPT}fail(${expression})\n` })[0].message;
const chain = (length, term) => Array.from({ length }, () => term).join(" + ");

it.each([2, 7, 8, 40])("adds up chains of %i inside each other", (length) => {
  const inner = `(${chain(length, "1")})`;
  const viaCall = `len([0 for _ in range(${inner})])`;
  expect(failureOf(chain(length, inner))).toBe(`The configuration calls \`fail\`: ${length ** 2}`);
  expect(failureOf(chain(length, viaCall))).toBe(`The configuration calls \`fail\`: ${length ** 2}`);
});

it("follows every kind of link in a long chain", () => {
  const inner = chain(9, "0");
  const expression = `"a b c".upper().split(" ", ${inner} + 2)[${inner} + 1:][${inner}].lower() * 2 and "x" + "y" or "z"`;
  expect(failureOf(expression)).toBe("The configuration calls `fail`: xy");
  expect(failureOf(expression.replace(/ and .*/, ""))).toBe("The configuration calls `fail`: bb");
});
