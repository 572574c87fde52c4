import { spawn } from "node:child_process";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { applyReplacements, LUCIFMT } from "./project.js";

function positionOf(text, offset) {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** @param listen Is given the connection before anything is sent. */
async function startServer({ root, env }, { capabilities = {}, rootUri = null, initializationOptions, listen }) {
  const server = spawn(process.execPath, [LUCIFMT, "lsp", "--stdio"], { cwd: root, env });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const published = new Map();
  const watchers = [];
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params) => void published.set(params.uri, params.diagnostics),
  );
  connection.onRequest("client/registerCapability", ({ registrations }) => void watchers.push(...registrations));
  listen?.(connection);
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri,
    initializationOptions,
    capabilities: {
      workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
      ...capabilities,
      textDocument: { codeAction: { codeActionLiteralSupport: {} }, ...capabilities.textDocument },
    },
  });
  await connection.sendNotification("initialized", {});
  return { server, connection, published, watchers };
}

/** A client that talks to a server process of its own. */
export async function editorOn(project, options = {}) {
  const started = await startServer(project, options);
  onTestFinished(() => (started.connection.dispose(), started.server.kill()));
  return clientOf(project, started, new Map());
}

/** By capabilities. Each ends when the process of the tests does, since its input then closes. */
const sharedServers = new Map();

/** Opens a folder of a project for one test. Starting a server takes most of a test's time, so these are shared. */
export async function editorOnFolder(project, { capabilities = {}, folder = "." } = {}) {
  const key = JSON.stringify(capabilities);
  if (!sharedServers.has(key)) sharedServers.set(key, await startServer(project, { capabilities }));
  const started = sharedServers.get(key);
  const texts = new Map();
  const editor = clientOf(project, started, texts);
  const folders = [{ uri: editor.uri(folder), name: folder }];
  const change = (event) => started.connection.sendNotification("workspace/didChangeWorkspaceFolders", { event });
  await change({ added: folders, removed: [] });
  onTestFinished(async () => {
    for (const name of [...texts.keys()]) await editor.close(name);
    await change({ added: [], removed: folders });
  });
  return editor;
}

/** @param texts The open documents, by path. */
function clientOf(project, { server, connection, published, watchers }, texts) {
  const uri = (name) => pathToFileURL(project.path(name)).href;
  let version = 0;
  const brief = ({ range: { start, end }, code, severity }) =>
    `${start.line}:${start.character}-${end.character} ${code}${severity === 1 ? "" : "?"}`;
  const nameOf = (address) => path.relative(project.root, fileURLToPath(address));
  const textOf = (name) => texts.get(name) ?? project.read(name);
  const place = ({ line, character }) => [line, character];
  const apply = (name, edits) =>
    applyReplacements(
      textOf(name),
      edits.map(({ range, newText }) => ({ start: place(range.start), end: place(range.end), text: newText })),
    );
  return {
    project,
    server,
    connection,
    watchers,
    diagnostics: published,
    apply,
    uri,
    published: (name) => published.get(uri(name)),
    /** Types a text in which `|` marks the cursor, and asks about that place. */
    async ask(method, name, marked, params = {}) {
      await this.type(name, marked.replace("|", ""));
      const position = positionOf(marked, marked.indexOf("|"));
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uri(name) },
        position,
        ...params,
      });
    },
    textOf,
    /** Asks about a piece of a file's present text in which `|` marks the cursor, once the project is evaluated. */
    async askAt(method, name, piece, params) {
      if (!texts.has(name)) await this.type(name, textOf(name));
      await this.symbols("");
      const position = positionOf(textOf(name), textOf(name).indexOf(piece.replace("|", "")) + piece.indexOf("|"));
      const range = { start: position, end: position };
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uri(name) },
        position,
        range,
        ...params,
      });
    },
    /** Locations as "path:line". */
    places: (locations) => locations.map((each) => `${nameOf(each.uri)}:${each.range.start.line + 1}`).sort(),
    /** This waits for evaluation. */
    async symbols(query) {
      return this.places((await connection.sendRequest("workspace/symbol", { query })).map(({ location }) => location));
    },
    /** The new text of each file that a workspace edit changes. */
    after({ changes, documentChanges }) {
      const edited =
        documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]) ?? Object.entries(changes);
      return Object.fromEntries(edited.map(([address, edits]) => [nameOf(address), apply(nameOf(address), edits)]));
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
