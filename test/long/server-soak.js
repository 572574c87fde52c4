// Shows, outside CI, that the language server's memory stays flat over many edits and saves. Linux only.
//
//   npm run soak -- [COUNT]
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { LUCIFMT } from "../../scripts/reference.js";

async function main(count) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-soak-"));
  const server = spawn(process.execPath, [LUCIFMT, "lsp"]);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  let onDiagnostics;
  connection.onNotification("textDocument/publishDiagnostics", (params) => onDiagnostics?.(params));
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  const uri = (name) => pathToFileURL(path.join(root, name)).href;
  const library = (version) => Array.from({ length: 300 }, (_, index) => `x${index} = "${version}"\n`).join("");
  for (const [name, text] of [
    ["main.star", '#!/usr/bin/env lucicfg\nload("//lib.star", "x1")\n'],
    ["lib.star", library(0)],
  ]) {
    fs.writeFileSync(path.join(root, name), text);
    await connection.sendNotification("textDocument/didOpen", { textDocument: { uri: uri(name), version: 0, text } });
  }
  for (let version = 1; version <= count; version++) {
    const [textDocument, text] = [{ uri: uri("lib.star"), version }, library(version)];
    const checked = new Promise((resolve) => (onDiagnostics = (params) => params.version === version && resolve()));
    void connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    fs.writeFileSync(path.join(root, "lib.star"), text);
    void connection.sendNotification("textDocument/didSave", { textDocument });
    await checked;
    const kilobytes = /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${server.pid}/status`, "utf8"))[1];
    if (version % (count / 10) === 0) console.log(`${version} edits and saves: ${Math.round(kilobytes / 1024)} MB`);
  }
  server.kill();
  fs.rmSync(root, { recursive: true });
}

main(Number(process.argv[2] ?? 5000));
