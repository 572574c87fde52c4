import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { applyReplacements, LUCIFMT } from "./project.js";

/** A client that talks to a real server process. */
export async function editorOn(project, { capabilities = {}, rootUri = null } = {}) {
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
    rootUri,
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } }, ...capabilities },
  });
  await connection.sendNotification("initialized", {});
  const brief = ({ range: { start, end }, code, severity }) =>
    `${start.line}:${start.character}-${end.character} ${code}${severity === 1 ? "" : "?"}`;
  const place = ({ line, character }) => [line, character];
  const apply = (name, edits) =>
    applyReplacements(
      texts.get(name) ?? project.read(name),
      edits.map(({ range, newText }) => ({ start: place(range.start), end: place(range.end), text: newText })),
    );
  return {
    server,
    connection,
    watchers,
    apply,
    uri,
    published: (name) => published.get(uri(name)),
    /** Types a text in which `|` marks the cursor, and asks about that place. */
    async ask(method, name, marked, params = {}) {
      await this.type(name, marked.replace("|", ""));
      const lines = marked.slice(0, marked.indexOf("|")).split("\n");
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uri(name) },
        position,
        ...params,
      });
    },
    type(name, text) {
      const textDocument = { uri: uri(name), languageId: "starlark", version: ++version, text };
      const method = texts.has(name) ? "textDocument/didChange" : "textDocument/didOpen";
      texts.set(name, text);
      return connection.sendNotification(method, { textDocument, contentChanges: [{ text }] });
    },
    close(name) {
      texts.delete(name);
      return connection.sendNotification("textDocument/didClose", { textDocument: { uri: uri(name) } });
    },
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
