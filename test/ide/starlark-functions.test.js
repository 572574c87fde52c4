import { expect, it } from "vitest";

import { Declared } from "../../src/ide/declared.js";
import { hoverAt } from "../../src/ide/hover.js";
import { Names } from "../../src/ide/names.js";
import { Workspace } from "../../src/ide/workspace.js";
import { MODULE_API } from "../../src/lucicfg/api.js";
import { FUNCTIONS } from "../../src/starlark/builtins/universe.js";

function hover(name) {
  const { workspace, file } = Workspace.around(`${name}()\n`);
  return hoverAt(new Names(workspace, new Declared([])), workspace.document(file), 1);
}

it.each(FUNCTIONS.names)("has a signature and a sentence for %s", (name) => {
  expect(hover(name)).toMatchObject({ code: expect.stringContaining(`${name}(`), notes: [expect.any(String)] });
});

it("marks the parameters that can be left out", () => {
  expect(hover("sorted").code).toBe("sorted(iterable, key = ..., reverse = ...)");
  expect(hover("max").code).toBe("max(*args, key = ...)");
});

function entriesUnder(name) {
  const members = MODULE_API.membersOf(name).map((member) => (name ? `${name}.${member}` : member));
  return members.flatMap((member) => [[member, MODULE_API.get(member)], ...entriesUnder(member)]);
}

it("has a sentence for each function, parameter and constant of the API", () => {
  const sentences = entriesUnder("").flatMap(([name, { schema, constant }]) => {
    const parameters = Object.entries(schema?.parameters ?? {}).map(([each, { about }]) => [`${name}(${each})`, about]);
    return schema || constant ? [[name, (schema ?? constant).about], ...parameters] : [];
  });
  expect(sentences.length).toBeGreaterThan(500);
  expect(sentences.filter(([, about]) => !/^[A-Z`].* .*\.$/.test(about))).toEqual([]);
});
