import { spawn } from "node:child_process";
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { addTo } from "../../src/base/multimap.js";
import { LUCIFMT } from "../reference.js";
import { largestFileIn } from "./trees.js";

export interface EditorFigures {
  /** The milliseconds of each kind of work. */
  readonly times: ReadonlyMap<string, readonly number[]>;
  /** The server's resident megabytes after each fifth of the edits. Linux only. */
  readonly memory: readonly number[];
}

/**
 * One edit in so many is followed by requests and left to be evaluated. The others come as fast as their diagnostics.
 */
const EDITS_PER_PAUSE = 20;

/**
 * Adds lines to the end of the largest file of a project, and asks about its last call while that is being evaluated.
 */
export async function timeEditor(project: string, edits: number): Promise<EditorFigures> {
  const file = largestFileIn(project);
  const uri = pathToFileURL(file).href;
  const text = `${fs.readFileSync(file, "utf8")}V0 = 0\n`;
  const lines = text.split("\n");
  const call = Math.max(
    0,
    lines.findLastIndex((line) => /^\s*[\w.]+\($/.test(line)),
  );
  const callee = { line: call, character: Math.max(0, (lines[call]?.length ?? 0) - 2) };
  const requests = {
    hover: callee,
    definition: callee,
    completion: { line: call + 1, character: 4 },
    documentSymbol: undefined,
  };

  const server = spawn(process.execPath, [LUCIFMT, "lsp"]);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const times = new Map<string, number[]>();
  const memory: number[] = [];
  const since = (start: number, work: string): void => addTo(times, work, performance.now() - start);
  const diagnosed = (version: number): Promise<void> =>
    new Promise((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", (params: { version?: number }) => {
        if (params.version === version) resolve();
      }),
    );
  // References wait until the project has been checked and evaluated. At the end of the file there are none to find.
  const evaluated = (): Promise<unknown> =>
    connection.sendRequest("textDocument/references", {
      textDocument: { uri },
      position: { line: 1e6, character: 0 },
      context: {},
    });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(project).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "starlark", version: 0, text },
  });
  await evaluated();

  for (let version = 1; version <= edits; version++) {
    const end = { line: lines.length + version - 2, character: 0 };
    const contentChanges = [{ range: { start: end, end }, text: `V${version} = ${version}\n` }];
    const edited = performance.now();
    await Promise.all([
      diagnosed(version),
      connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges }),
    ]);
    since(edited, "an edit to its file's diagnostics");
    if (version % EDITS_PER_PAUSE === 0) {
      for (const [method, position] of Object.entries(requests)) {
        const asked = performance.now();
        await connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position });
        since(asked, method === "documentSymbol" ? "outline" : method);
      }
      await evaluated();
      since(edited, "an edit to the project's diagnostics");
      await setTimeout(100);
    }
    if (version % Math.ceil(edits / 5) === 0 && process.platform === "linux")
      memory.push(Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]) / 1024);
  }
  connection.dispose();
  server.kill();
  return { times, memory };
}
