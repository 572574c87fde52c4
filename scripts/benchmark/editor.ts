import { spawn } from "node:child_process";
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { PublishDiagnosticsParams as Published } from "vscode-languageserver";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { addTo } from "../../src/base/multimap.js";
import { LUCIFMT } from "../reference.js";
import { residentMegabytes } from "./memory.js";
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
const MISTAKES = 9;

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
  const diagnosed = (isAwaited: (published: Published) => boolean): Promise<void> =>
    new Promise((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", (published: Published) => {
        if (published.uri === uri && isAwaited(published)) resolve();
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
      diagnosed((published) => published.version === version),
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
    if (version % Math.ceil(edits / 5) === 0) memory.push(residentMegabytes(server.pid));
  }

  // A reference to nothing is a mistake of the graph. A declaration in another line then ends it.
  let version = edits;
  const append = async (line: string, isMistake: boolean, work: string): Promise<void> => {
    const end = { line: lines.length + version++ - 1, character: 0 };
    const contentChanges = [{ range: { start: end, end }, text: `${line}\n` }];
    const hasFinding = ({ diagnostics }: Published): boolean =>
      diagnostics.some(({ message }) => message.includes("nobody"));
    const edited = performance.now();
    const shown = diagnosed((published) => hasFinding(published) === isMistake);
    await connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    // In a project that is not evaluated whole, no such finding comes.
    await Promise.race([shown, evaluated()]);
    since(edited, work);
    await evaluated();
    await setTimeout(100);
  };
  for (let round = 0; round < MISTAKES; round++) {
    await append(
      `luci.binding(realm = "nobody${round}", roles = "role/a.b")`,
      true,
      "a mistake in the graph to its finding",
    );
    await append(`luci.realm(name = "nobody${round}")`, false, "its correction to the end of the finding");
  }

  connection.dispose();
  server.kill();
  return { times, memory };
}
