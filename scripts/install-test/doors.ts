import assert from "node:assert/strict";
import { spawn, spawnSync, type SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";

const [UNTIDY, TIDY] = ['"""Doc."""\n\nx=1\n', '"""Doc."""\n\nx = 1\n'];
/** Enough text for the files to be shared out among threads. */
const PADDING = "# Some text that only makes the file longer.\n".repeat(1000);
const FILE_COUNT = 40;

/** Tries the lucifmt that is installed in a project. Returns a line that says what it ran on. */
export async function tryEveryDoor(node: string, project: string, parser: RegExp): Promise<string> {
  const cwd = fs.mkdtempSync(path.join(project, "tree-"));
  const program = path.join(project, "node_modules", "lucifmt", "bin", "lucifmt.js");
  const env = { ...process.env, LUCIFMT_CACHE_DIR: `${cwd}-cache` };
  const runNode = (...args: string[]): SpawnSyncReturns<string> =>
    spawnSync(node, args, { cwd, env, encoding: "utf8", timeout: 60_000 });
  const expectRun = (args: string[], status: number, output: RegExp): string => {
    const { stdout, stderr, ...result } = runNode(...args);
    assert.equal(result.status, status, `${node} ${args.join(" ")}\n${stdout}${stderr}`);
    assert.match(stdout + stderr, output);
    return stdout;
  };

  const version = expectRun([program, "--version"], 0, parser);
  fs.writeFileSync(path.join(cwd, "a.star"), UNTIDY);
  fs.writeFileSync(path.join(cwd, ".lucicfgfmtrc"), 'rules { path: "." function_args_sort {} }');
  expectRun([program, "--check", "--color", "always"], 1, /formatting/);
  expectRun([program, "--fix"], 0, /1 changed/);
  assert.equal(fs.readFileSync(path.join(cwd, "a.star"), "utf8"), TIDY);
  for (let index = 0; index < FILE_COUNT; index++) fs.writeFileSync(path.join(cwd, `${index}.star`), UNTIDY + PADDING);
  expectRun([program, "--fix", "--jobs", "2"], 0, new RegExp(`${FILE_COUNT} changed, nothing left`));

  const use = 'console.log(format("x=1"))';
  expectRun(["--eval", `const { format } = require("lucifmt"); ${use}`], 0, /^x = 1\n\n$/);
  expectRun(["--input-type=module", "--eval", `import { format } from "lucifmt"; ${use}`], 0, /^x = 1\n\n$/);
  assert.match(await firstDiagnostics(node, program, cwd), /"code":"formatting"/);
  return `Node ${runNode("--version").stdout.trim()}, ${version.trim().replace("\n", ", ")}: every door works.`;
}

async function firstDiagnostics(node: string, program: string, cwd: string): Promise<string> {
  const server = spawn(node, [program, "lsp"], { cwd, timeout: 60_000 });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const answer = new Promise<unknown>((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", resolve);
    server.on("exit", (status, signal) => resolve(`The server ended with ${status ?? signal}.`));
  });
  connection.listen();
  const textDocument = {
    uri: pathToFileURL(path.join(cwd, "a.star")).href,
    languageId: "starlark",
    version: 1,
    text: UNTIDY,
  };
  void connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const diagnostics = JSON.stringify(await answer);
  server.kill();
  return diagnostics;
}
