import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { editorOn } from "../support/editor.js";
import { PACKAGE } from "../support/golden.js";
import { DOC, Project } from "../support/project.js";

it("gives diagnostics as one types, at the right place after emoji and with CRLF", async () => {
  const editor = await editorOn(
    new Project({ "PACKAGE.star": PACKAGE, ".lucifmt.json": '{"checks": ["-formatting"]}' }),
  );
  await editor.type("new file.star", '"""Doc."""\r\n\r\nx = "😀"; myName = true\r\n');
  await editor.shows("new file.star", ["2:10-16 name-conventions", "2:19-23 undefined-name?"]);
  await editor.type("new file.star", DOC);
  await editor.shows("new file.star", []);
});

it("gives broken text one diagnostic and no edits", async () => {
  const editor = await editorOn(new Project());
  await editor.type("a.star", "x=(\n");
  await editor.shows("a.star", ["0:2-3 syntax"]);
  expect([await editor.format("a.star"), await editor.actions("a.star", 0)]).toEqual([[], {}]);
});

it("takes unsaved buffers as the targets of loads", async () => {
  const editor = await editorOn(new Project({ "PACKAGE.star": PACKAGE }));
  await editor.type("a.star", `${DOC}load("//lib/b.star", "x")\n\nx()\n`);
  await editor.shows("a.star", ["2:5-19 missing-module?"]);
  await editor.type("lib/b.star", `${DOC}y = 1\n`);
  await editor.shows("a.star", ["2:21-24 missing-export?"]);
  await editor.close("lib/b.star");
  await editor.shows("a.star", ["2:5-19 missing-module?"]);
  await editor.shows("lib/b.star", []);
});

it("notices when the configuration changes, breaks or excludes the file", async () => {
  const project = new Project();
  const editor = await editorOn(project);
  await editor.type("a.star", "x = 1\n");
  await editor.shows("a.star", ["0:0-1 module-docstring"]);
  await expect.poll(() => editor.watchers).toMatchObject([{ method: "workspace/didChangeWatchedFiles" }]);
  for (const [files, expected] of [
    [
      {
        "known.json": '{"version": 1, "findings": [{"path": "a.star", "category": "module-docstring"}]}',
        ".lucifmt.json": '{"baseline": "known.json"}',
      },
      ["0:0-1 module-docstring?"],
    ],
    [{ ".lucifmt.json": "{" }, ["0:0-0 config"]],
    [{ ".lucifmt.json": '{"exclude": ["a.star"]}' }, []],
  ]) {
    project.write(files);
    await editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
    await editor.shows("a.star", expected);
  }
});

it("formats with small edits, to what the command line writes", async () => {
  const project = new Project({ ".lucicfgfmtrc": 'rules { path: "." function_args_sort {} }' });
  const editor = await editorOn(project);
  await editor.type("a.star", 'a = 1\nb = ["😀","😁"]\nc = 3\n');
  expect(await editor.format("a.star")).toEqual([
    { range: { start: { line: 1, character: 10 }, end: { line: 1, character: 10 } }, newText: " " },
  ]);
  for (const input of [
    "f(b=1,a='😀')\r\nx = 1\r\n\r\n\r\ny=[\r\n1]",
    "\ufeffx=1\n",
    "\ufeff\nx = 1\r",
    "'😀' ;'😁'\n",
  ]) {
    await editor.type("a.star", input);
    expect(editor.apply("a.star", await editor.format("a.star"))).toBe(
      project.run(["fmt", "-stdio", "a.star"], { input }).stdout,
    );
  }
});

it("offers quick fixes, silencing that works, and fix-all", async () => {
  const editor = await editorOn(new Project());
  const text = `${DOC}load("//m.star", "a", "b")\n\ndef f():\n    return b(\n        4 / 2,\n    )\n`;
  await editor.type("a.star", text);
  const silenced = text.replace("    return", "    # buildifier: disable=integer-division\n    return");
  expect(await editor.actions("a.star", 6, ["quickfix"])).toEqual({
    "Divide with `//` (could change behaviour)": text.replace("4 / 2", "4 // 2"),
    "Silence integer-division in this whole statement (3 lines)": silenced,
  });
  expect(await editor.actions("a.star", 0, ["source.fixAll"])).toEqual({
    "Apply all safe fixes and format": text.replace('"a", ', ""),
  });
  await editor.type("a.star", silenced);
  await editor.shows("a.star", ["2:18-19 load"]);
});

it("exits with 0 after a shutdown", async () => {
  const { connection, server } = await editorOn(new Project());
  await connection.sendRequest("shutdown");
  const [[status]] = await Promise.all([once(server, "exit"), connection.sendNotification("exit")]);
  expect(status).toBe(0);
});

it("lives through any message", async () => {
  const editor = await editorOn(new Project());
  const open = (textDocument) => editor.connection.sendNotification("textDocument/didOpen", { textDocument });
  for (const uri of ["untitled:\ud800", "file:///a%00b.star", "file://host/a.star", "file:///", "", 7])
    await open({ uri, version: 1, text: "x=1" });
  for (const textDocument of [null, { uri: "file:///a.star" }, { uri: "file:///b.star", version: 1, text: 7 }])
    await open(textDocument);
  editor.server.stdin.write("Content-Length: 3\r\n\r\n{{{");
  await editor.type("a.star", `${DOC}x=1\n`);
  await editor.shows("a.star", ["2:1-3 formatting"]);
});

it("checks the folder that it is started with, before any file is opened", async () => {
  const project = new Project({ "a.star": "x = 1\n" });
  const editor = await editorOn(project, { rootUri: pathToFileURL(project.root).href });
  await editor.shows("a.star", ["0:0-1 module-docstring"]);
});
