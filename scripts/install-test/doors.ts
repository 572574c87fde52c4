import assert from "node:assert/strict";
import { spawn, spawnSync, type SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { writeFile } from "../reference.js";

const [UNTIDY, TIDY] = ['"""Doc."""\n\nx=1\n', '"""Doc."""\n\nx = 1\n'];
/** Enough text for the files to be shared out among threads. */
const PADDING = "# Some text that only makes the file longer.\n".repeat(1000);
const FILE_COUNT = 40;

/** A project that needs each library and data file that is loaded at its first use. */
const DEMANDING = {
  ".lucifmt.json": '{"checks": ["none", "+semantic"], "exclude": ["old/"]}',
  "header.textpb": 'tree_status_host: "example.com"',
  "main.star": `#!/usr/bin/env lucicfg
load("@stdlib//internal/luci/proto.star", "milo_pb")
cq.location_filter(path_regexp = "(?i)a{2}")
proto.new_descriptor_set(name = "empty", blob = "").register()
proto.from_jsonpb(milo_pb.Header, "{}")
fail(io.read_proto(milo_pb.Header, "header.textpb").tree_status_host, "é")
`,
  "plugin.mjs":
    'export default { name: "mine", summary: "Mine.", visit: (file) => ({ Load: (node) => file.report(node, "Seen.") }) };',
};

/** A project that runs luci's generators and the services' checks. */
const GENERATING = `#!/usr/bin/env lucicfg
lucicfg.config(config_dir = "generated")
luci.project(name = "demo", buildbucket = "cr-buildbucket.appspot.com", swarming = "swarming.example.com")
luci.bucket(name = "ci")
luci.builder(name = "linux", bucket = "ci", executable = luci.recipe(name = "build", cipd_package = "recipes"))
`;

/** Tries the command and the server in a new directory of a project. Returns a line that says what it ran on. */
export async function tryEveryDoor(node: string, project: string, program: string, parser: RegExp): Promise<string> {
  const cwd = fs.mkdtempSync(path.join(project, "tree-"));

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
  expectRun([program, "--diff"], 1, /^\+x = 1$/m);
  expectRun([program, "--fix"], 0, /1 changed/);
  assert.equal(fs.readFileSync(path.join(cwd, "a.star"), "utf8"), TIDY);
  for (let index = 0; index < FILE_COUNT; index++) fs.writeFileSync(path.join(cwd, `${index}.star`), UNTIDY + PADDING);
  expectRun([program, "--fix", "--jobs", "2"], 0, new RegExp(`${FILE_COUNT} changed, nothing left`));

  for (const [name, text] of Object.entries(DEMANDING)) writeFile(path.join(cwd, "project", name), text);
  expectRun([program, "project"], 1, /fail`: example\.com é[^]*Stopped by a mistake/);
  expectRun([program, "project", "--plugin", "project/plugin.mjs", "--checks", "+mine"], 1, /mine: Seen/);
  assert.match(await diagnosticsWith("evaluation-error", node, program, cwd), /example\.com/);

  writeFile(path.join(cwd, "generating", "main.star"), GENERATING);
  expectRun([program, "generate", "generating/main.star"], 0, /cr-buildbucket\.cfg/);
  assert.match(fs.readFileSync(path.join(cwd, "generating/generated/cr-buildbucket.cfg"), "utf8"), /name: "linux"/);
  writeFile(path.join(cwd, "generating", "main.star"), GENERATING.replace("linux", "mac"));
  expectRun([program, "generating", "--checks", "none,+validate"], 1, /stale-output[^]*Evaluated whole/);

  if (fs.existsSync(path.join(project, "node_modules"))) {
    const use = 'console.log(format("x=1"))';
    expectRun(["--eval", `const { format } = require("lucifmt"); ${use}`], 0, /^x = 1\n\n$/);
    expectRun(["--input-type=module", "--eval", `import { format } from "lucifmt"; ${use}`], 0, /^x = 1\n\n$/);
  }
  return `Node ${runNode("--version").stdout.trim()}, ${version.trim().replace("\n", ", ")}: every door works.`;
}

/** Opens the demanding project, and waits for the diagnostics that name a check. */
async function diagnosticsWith(check: string, node: string, program: string, cwd: string): Promise<string> {
  const server = spawn(node, [program, "lsp"], { cwd, timeout: 60_000 });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const answer = new Promise<unknown>((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", (params: unknown) => {
      if (JSON.stringify(params).includes(check)) resolve(params);
    });
    server.on("exit", (status, signal) => resolve(`The server ended with ${status ?? signal}.`));
  });
  connection.listen();
  const textDocument = {
    uri: pathToFileURL(path.join(cwd, "project", "main.star")).href,
    languageId: "starlark",
    version: 1,
    text: DEMANDING["main.star"],
  };
  void connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const diagnostics = JSON.stringify(await answer);
  server.kill();
  return diagnostics;
}
