import Ajv from "ajv";
import { expect, it } from "vitest";
import schema from "../../data/lucifmt.schema.json";
import { SETTINGS_KEYS } from "../../src/config/settings-file.js";
import { InProcessProject } from "../support/in-process.js";

const isValid = new Ajv({ strict: false }).compile(schema);

it("has the keys that the reader has", () => {
  expect(Object.keys(schema.properties)).toEqual(SETTINGS_KEYS);
});

it.each([
  {
    $schema: "s",
    checks: ["none", "+load"],
    exclude: ["a"],
    include: ["b"],
    globals: ["é_1"],
    overrides: [{ paths: ["a"], checks: [] }],
  },
  ...SETTINGS_KEYS.flatMap((key) => [{ [key]: 1 }, { [key]: [1] }]),
  { check: [] },
  { checks: ["load"] },
  { globals: ["a.b"] },
  { baseline: "" },
  { overrides: [{ paths: ["a"] }] },
  { overrides: [{ paths: "a", checks: [] }] },
  { overrides: [{ paths: [], checks: [], globals: [] }] },
])("agrees with the reader on %j", async (settings) => {
  const { status } = await new InProcessProject({ ".lucifmt.json": JSON.stringify(settings), "x.star": "" }).run();
  expect(isValid(settings)).toBe(status !== 2);
});
