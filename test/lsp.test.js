import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { applyReplacements, DOC, LUCIFMT, PACKAGE, Project } from "./support/project.js";

/** A client that talks to a real server process. */
async function editorOn(project) {
  const server = spawn(process.execPath, [LUCIFMT, "lsp", "--stdio"], { cwd: project.root, env: project.env });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => (connection.dispose(), server.kill()));
  const uri = (name) => pathToFileURL(project.path(name)).href;
  const [texts, published, watchers] = [new Map(), new Map(), []];
  let version = 0;
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params) => void published.set(params.uri, params.diagnostics),
  );
  connection.onRequest("client/registerCapability", ({ registrations }) => void watchers.push(...registrations));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  });
  await connection.sendNotification("initialized", {});
  const brief = ({ range: { start, end }, code, severity }) =>
    `${start.line}:${start.character}-${end.character} ${code}${severity === 1 ? "" : "?"}`;
  const place = ({ line, character }) => [line, character];
  const apply = (name, edits) =>
    applyReplacements(
      texts.get(name),
      edits.map(({ range, newText }) => ({ start: place(range.start), end: place(range.end), text: newText })),
    );
  return {
    server,
    connection,
    watchers,
    apply,
    type(name, text) {
      const textDocument = { uri: uri(name), languageId: "starlark", version: ++version, text };
      const method = texts.has(name) ? "textDocument/didChange" : "textDocument/didOpen";
      texts.set(name, text);
      return connection.sendNotification(method, { textDocument, contentChanges: [{ text }] });
    },
    close: (name) => connection.sendNotification("textDocument/didClose", { textDocument: { uri: uri(name) } }),
    shows: (name, expected) =>
      expect.poll(() => published.get(uri(name))?.map(brief), { timeout: 30_000 }).toEqual(expected),
    format: (name) =>
      connection.sendRequest("textDocument/formatting", {
        textDocument: { uri: uri(name) },
        options: { tabSize: 4, insertSpaces: true },
      }),
    /** The text after each action on a line, by title. */
    async actions(name, line, only) {
      const range = { start: { line, character: 0 }, end: { line, character: 0 } };
      const actions = await connection.sendRequest("textDocument/codeAction", {
        textDocument: { uri: uri(name) },
        range,
        context: { diagnostics: [], only },
      });
      return Object.fromEntries(actions.map(({ title, edit }) => [title, apply(name, edit.changes[uri(name)])]));
    },
  };
}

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
    "Fix integer-division (could change behaviour)": text.replace("4 / 2", "4 // 2"),
    "Silence integer-division here": silenced,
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
