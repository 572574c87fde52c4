import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { LUCIFMT } from "../reference.js";

/** The milliseconds from each edit of a document to its diagnostics, and those of each request to format it. */
export async function timeEditor(
  file: string,
  text: string,
  rounds: number,
): Promise<{ edits: number[]; formats: number[] }> {
  const server = spawn(process.execPath, [LUCIFMT, "lsp"]);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const uri = pathToFileURL(file).href;
  const diagnostics = (): Promise<unknown> =>
    new Promise((resolve) => connection.onNotification("textDocument/publishDiagnostics", resolve));
  const timed = async (action: () => Promise<unknown>): Promise<number> => {
    const start = performance.now();
    await action();
    return performance.now() - start;
  };
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await Promise.all([
    diagnostics(),
    connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "starlark", version: 0, text },
    }),
  ]);
  const [edits, formats]: [number[], number[]] = [[], []];
  for (let version = 1; version <= rounds; version++) {
    // Each edit adds a line that is not formatted, and has a shape of its own.
    const at = { line: 7, character: 0 };
    const change = {
      textDocument: { uri, version },
      contentChanges: [{ range: { start: at, end: at }, text: `X${version}=[${"1,".repeat(version)}]\n` }],
    };
    edits.push(
      await timed(() => Promise.all([diagnostics(), connection.sendNotification("textDocument/didChange", change)])),
    );
    formats.push(
      await timed(() =>
        connection.sendRequest("textDocument/formatting", {
          textDocument: { uri },
          options: { tabSize: 4, insertSpaces: true },
        }),
      ),
    );
  }
  connection.dispose();
  server.kill();
  return { edits, formats };
}
