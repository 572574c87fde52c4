import { expect, it } from "vitest";
import { ENTRY, TIDY } from "../support/cases.js";
import { editorOn } from "../support/editor.js";
import { DOC, Project } from "../support/project.js";

it("gives no findings to a revision, such as the old side of a diff, or to JSON", async () => {
  const text = `${DOC}load("./lib.star", "x")\n\nmyName = x\n`;
  const editor = await editorOn(new Project({ "main.star": ENTRY, "ci/jobs.star": text, "ci/lib.star": TIDY }));
  const revision = `${editor.uri("ci/jobs.star").replace("file://", "git:")}?ref=HEAD`;
  const textDocument = { uri: revision, languageId: "starlark", version: 1, text };
  await editor.connection.sendNotification("textDocument/didOpen", { textDocument });
  await editor.type("a.json", "{1:2}");
  await editor.type("ci/jobs.star", text);
  await editor.shows("ci/jobs.star", ["4:0-6 name-conventions"]);
  expect([editor.diagnostics.get(revision), editor.published("a.json")]).toEqual([[], []]);
});

it("follows a long chain of wrappers, and answers nothing after a shutdown", async () => {
  const editor = await editorOn(new Project());
  const wrappers = Array.from({ length: 2000 }, (_, index) => `def f${index + 1}(**k): f${index}(**k)\n`);
  const { items } = await editor.ask("completion", "a.star", `def f0(a): pass\n${wrappers.join("")}f2000(|)\n`);
  expect(items.map(({ label }) => label)).toContain("f1999");
  await editor.connection.sendRequest("shutdown");
  await expect(editor.symbols("")).rejects.toMatchObject({ code: -32600 });
});
