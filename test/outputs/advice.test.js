// The findings about services and likely mistakes behave like all others. test/lucicfg/projects has what they find.
import { describe, expect, it } from "vitest";
import { builder, Demo } from "../support/generating.js";

describe.each([
  ["rejected-by-service", "validate", builder("mac", ', service_account = "robot"')],
  ["impossible-dimensions", "suspicious", builder("mac").replace("Oak-22", "linux")],
])("%s", (check, group, line) => {
  const only = ["--checks", `none,+${check}`];

  it("is advice by default, and an error in its group", () => {
    const demo = new Demo(line).generate();
    expect(demo.json(["--checks", "-formatting"])).toMatchObject({ status: 0, brief: [`main.star:8 ${check}?`] });
    expect(demo.json(["--checks", `none,+${group}`])).toMatchObject({ status: 1, brief: [`main.star:8 ${check}`] });
  });

  it("can be silenced, or put in a baseline", () => {
    expect(new Demo(`# buildifier: disable=${check}`, line).json(only).brief).toEqual([]);
    const demo = new Demo(line);
    demo.run([...only, "--baseline", "known.json", "--update-baseline"]);
    expect(demo.edit("luci.bucket", "\nluci.bucket").run([...only, "--baseline", "known.json"]).status).toBe(0);
  });
});

it("writes a suggested value only as an unsafe fix", () => {
  const demo = new Demo(builder("mac").replace("Oak-22", "linux"));
  const fix = ["--fix", "--checks", "none,+suspicious"];
  expect([demo.run(fix).status, demo.run([...fix, "--unsafe-fixes"]).status]).toEqual([1, 0]);
  expect(demo.read("main.star")).toContain('"os": "Linux"');
});
