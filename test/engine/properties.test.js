import fc from "fast-check";
import { expect, it } from "vitest";
import { diffLines } from "../../src/base/line-diff.js";
import { PACKAGE } from "../support/golden.js";
import { lintablePrograms } from "../support/lintable.js";
import { mutated } from "../support/mutations.js";
import { programs } from "../support/programs.js";
import { assertFixingHolds } from "../support/promises.js";
import { runs } from "../support/property.js";
import { workbench } from "../support/workbench.js";

const holds = (count, ...property) => fc.assert(fc.property(...property), runs(count));
const everything = workbench({ checks: "all", files: { "PACKAGE.star": PACKAGE } });

it("formats any program to the same program, with every comment, and stably", () => {
  holds(400, programs({ hard: true }), fc.constantFrom(undefined, [], ["name"]), (text, sort) => {
    const bench = workbench({ sort });
    expect(bench.check(text).module).toBeDefined();
    assertFixingHolds(bench, text, false);
  });
});

it("answers damaged text with a result or one syntax finding inside the text", () => {
  holds(1000, mutated(fc.oneof(programs({ hard: true }), lintablePrograms)), (text) => {
    const { findings, module } = everything.check(text);
    expect(findings.filter(({ category }) => category === "internal")).toEqual([]);
    if (!module) expect(findings.map(({ category }) => category)).toEqual(["syntax"]);
    for (const { start, end } of findings) expect(start.offset).toBeLessThanOrEqual(end.offset);
  });
});

it("fixes any program to an end, with and without unsafe fixes", () => {
  holds(150, fc.oneof(lintablePrograms, programs({ hard: true })), fc.boolean(), (text, unsafe) => {
    expect(assertFixingHolds(everything, text, unsafe)).toBeTypeOf("string");
  });
});

it("finds the same with CRLF, CR or a byte order mark, at offsets that fit the bytes", () => {
  const lint = workbench({ checks: "all,-formatting" });
  const places = ({ findings }) =>
    findings.map(({ category, start, end }) => [category, start.line, start.column, end.line, end.column]);
  holds(150, lintablePrograms, fc.constantFrom("\r\n", "\r", "\n"), (program, lineEnd) => {
    const clean = program.replaceAll('"s"', '"é😀"');
    const stored = `\ufeff${clean.replaceAll("\n", lineEnd)}`;
    expect(places(lint.check(stored))).toEqual(places(lint.check(clean)));
    for (const { start } of lint.check(stored).findings) {
      const lines = Buffer.from(stored).subarray(3, start.offset).toString().split(lineEnd);
      expect([lines.length, [...lines.at(-1)].length + 1]).toEqual([start.line, start.column]);
    }
  });
});

it("gives diffs that turn the old lines into the new", () => {
  const lines = fc.array(fc.constantFrom(..."abcdef"), { maxLength: 1200, size: "max" });
  holds(40, lines, lines, (before, after) => {
    const patched = [...before];
    for (const { oldStart, oldEnd, newStart, newEnd } of diffLines(before, after).toReversed()) {
      patched.splice(oldStart, oldEnd - oldStart, ...after.slice(newStart, newEnd));
    }
    expect(patched).toEqual(after);
  });
});
