// Drives a real VS Code, with only lucifmt.vsix installed, through copies of real projects, each in a git repository with a
// commit. It needs Linux, code-server from conda-forge, and Chromium's browser. Run it in a network namespace of its own:
//
//   unshare -n sh -c 'ip link set lo up && npm run test:vscode -- CODE_SERVER_PREFIX chromium=DIR flutter=DIR dawn=DIR'
//
// Each DIR is the directory of a configuration; the file of each tour says which. Any of them may be left out.
// The last tour needs none.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium as browsers } from "playwright-core";
import { writeFile } from "../../../scripts/reference.js";
import { chromium } from "./chromium.js";
import { dawn } from "./dawn.js";
import { flutter } from "./flutter.js";
import { small, writeSmall } from "./small.js";
import { Workbench } from "./workbench.js";

const TOURS = { chromium, flutter, dawn, small };
const ADDRESS = "127.0.0.1:8391";
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "editor.minimap.enabled": false,
  "chat.disableAIFeatures": true,
  "terminal.integrated.gpuAcceleration": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
};

const [prefix, ...wanted] = process.argv.slice(2);
assert.ok(
  Object.keys(os.networkInterfaces()).join() === "lo",
  "The server has no password, so use a network namespace.",
);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-vscode-"));
const env = { PATH: process.env.PATH, HOME: scratch, EXTENSIONS_GALLERY: "{}", GIT_ALLOW_PROTOCOL: "file" };

function startServer() {
  const node = path.join(prefix, "bin", "node");
  const entry = [
    path.join(prefix, "share/code-server/out/node/entry.js"),
    "--user-data-dir",
    path.join(scratch, "data"),
    "--extensions-dir",
    path.join(scratch, "extensions"),
  ];
  writeFile(path.join(scratch, "data", "User", "settings.json"), JSON.stringify(SETTINGS));
  // In a remote window, a setting that names a directory belongs to the remote machine.
  writeFile(path.join(scratch, "data", "Machine", "settings.json"), '{"lucifmt.packages": {"@near": "~/near"}}');
  execFileSync(node, [...entry, "--install-extension", path.resolve("lucifmt.vsix")], { env });
  const flags = `--bind-addr ${ADDRESS} --auth none --disable-telemetry --disable-update-check --disable-proxy --disable-workspace-trust`;
  return spawn(node, [...entry, ...flags.split(" ")], { env, detached: true, stdio: "ignore" });
}

function committedCopy(directory, name) {
  const root = path.join(scratch, name);
  fs.cpSync(directory, root, { recursive: true });
  const commit = "git init -q . && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm First";
  execFileSync("sh", ["-c", commit], { cwd: root, env });
  return root;
}

async function main() {
  const server = startServer();
  const browser = await browsers.launch({
    executablePath: "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-webgl"],
  });
  try {
    for (const [name, directory] of [...wanted.map((each) => each.split("=")), ["small", writeSmall(env)]]) {
      const page = await browser.newPage({ viewport: { width: 1200, height: 680 } });
      const code = new Workbench(page, committedCopy(directory, name), env);
      console.log(`# ${name}`);
      await code.start(ADDRESS);
      await TOURS[name](code).finally(() => code.screenshot("last"));
      await page.close();
    }
  } finally {
    await browser.close();
    process.kill(-server.pid);
    console.log(`The screenshots are in ${scratch}.`);
  }
}

main();
