import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { addTo } from "../../src/base/multimap.js";
import { LUCIFMT, starFilesIn } from "../reference.js";

/** The milliseconds of each kind of work, while lines are added to the end of the largest file of a project. */
export async function timeEditor(project: string, rounds: number): Promise<Map<string, number[]>> {
  const files = starFilesIn(project).map((name) => path.join(project, name));
  const file = files.reduce((a, b) => (fs.statSync(b).size > fs.statSync(a).size ? b : a));
  const [uri, text] = [pathToFileURL(file).href, fs.readFileSync(file, "utf8")];
  const server = spawn(process.execPath, [LUCIFMT, "lsp"]);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const times = new Map<string, number[]>();
  const since = (start: number, work: string): void => addTo(times, work, performance.now() - start);
  const diagnosed = (version: number): Promise<void> =>
    new Promise((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", (params: { version?: number }) => {
        if (params.version === version) resolve();
      }),
    );
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(project).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "starlark", version: 0, text: `${text}V0 = 0\n` },
  });
  for (let version = 1; version <= rounds; version++) {
    const end = { line: text.split("\n").length + version - 1, character: 0 };
    const contentChanges = [{ range: { start: end, end }, text: `V${version} = V${version - 1}\n` }];
    const edited = performance.now();
    await Promise.all([
      diagnosed(version),
      connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges }),
    ]);
    since(edited, "an edit to its file's diagnostics");
    for (const method of ["completion", "hover", "definition"]) {
      const asked = performance.now();
      await connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position: { ...end, character: `V${version} = V`.length },
      });
      since(asked, method);
    }
    // The outline waits until the project has been checked and evaluated.
    await connection.sendRequest("textDocument/documentSymbol", { textDocument: { uri } });
    since(edited, "an edit to the project's diagnostics");
  }
  connection.dispose();
  server.kill();
  return times;
}
