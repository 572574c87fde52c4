import { expect, it } from "vitest";
import { luciFacts } from "../../src/analysis/luci/api.js";
import { Declared } from "../../src/ide/declared.js";
import { hoverAt } from "../../src/ide/hover.js";
import { Names } from "../../src/ide/names.js";
import { Workspace } from "../../src/ide/workspace.js";

function hover(name) {
  const { workspace, file } = Workspace.around(`${name}()\n`);
  return hoverAt(new Names(workspace), new Declared([]), workspace.document(file), 1);
}

it.each(luciFacts().universe.filter((name) => /^[a-z]/.test(name)))("has a signature and a sentence for %s", (name) => {
  expect(hover(name)).toMatchObject({ code: expect.stringContaining(`${name}(`), notes: [expect.any(String)] });
});

it("marks the parameters that can be left out", () => {
  expect(hover("sorted").code).toBe("sorted(iterable, key = ..., reverse = ...)");
  expect(hover("max").code).toBe("max(*args, key = ...)");
});
