// Drives a real VS Code, with only lucifmt.vsix installed, through a copy of google/angle's `infra/config` at 3dfc98c5c753.
// It needs Linux, code-server from conda-forge, and Chromium. Run it in a network namespace of its own:
//
//   unshare -n sh -c 'ip link set lo up && npm run test:vscode -- CODE_SERVER_PREFIX CONFIG_DIRECTORY'
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";

const [prefix, config] = process.argv.slice(2);
assert.ok(
  Object.keys(os.networkInterfaces()).join() === "lo",
  "The server has no password, so use a network namespace.",
);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-vscode-"));
const project = path.join(scratch, "config");
const read = (name) => fs.readFileSync(path.join(project, name), "utf8");
const write = (name, text) => fs.writeFileSync(path.join(project, name), text);
fs.cpSync(config, project, { recursive: true });
write(".lucifmt.json", '{ "checks": ["none", "+formatting", "+unknown-reference", "+load"] }');
write(
  "wrappers.star",
  '"""Wrappers."""\n\ndef nightly(name, system, **kwargs):\n    luci.builder(name = name + "-nightly", bucket = "ci", executable = "recipe:angle", dimensions = {"os": system}, **kwargs)\n',
);
write("crlf.star", "x=1\r\n");
const ADDED = '\nnightly("linux", system = "Linux")\n\nluci.list_view(name = "nightly", entries = ["linux-nightly"])\n';
write("main.star", read("main.star").replace(/^lucicfg/m, 'load("//wrappers.star", "nightly")\n\nlucicfg') + ADDED);
fs.mkdirSync(path.join(scratch, "data", "User"), { recursive: true });
const SETTINGS = {
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "editor.minimap.enabled": false,
  "chat.disableAIFeatures": true,
  "terminal.integrated.gpuAcceleration": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
};
fs.writeFileSync(path.join(scratch, "data", "User", "settings.json"), JSON.stringify(SETTINGS));

const node = path.join(prefix, "bin", "node");
const entry = [
  path.join(prefix, "share/code-server/out/node/entry.js"),
  "--user-data-dir",
  path.join(scratch, "data"),
  "--extensions-dir",
  path.join(scratch, "extensions"),
];
const env = { PATH: process.env.PATH, HOME: scratch, EXTENSIONS_GALLERY: "{}" };
execFileSync(node, [...entry, "--install-extension", path.resolve("lucifmt.vsix")], { env });
const flags =
  "--bind-addr 127.0.0.1:8391 --auth none --disable-telemetry --disable-update-check --disable-proxy --disable-workspace-trust";
const server = spawn(node, [...entry, ...flags.split(" ")], { env, detached: true, stdio: "ignore" });

async function until(what, holds) {
  for (const deadline = Date.now() + 45_000; !(await holds().catch(() => false)); await setTimeout(200))
    if (Date.now() > deadline) throw new Error(`Never saw: ${what}`);
  console.log(`ok  ${what}`);
}

async function drive(page) {
  const { keyboard } = page;
  const text = async (selector) => (await page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
  const problems = () =>
    page.locator(".markers-panel .monaco-list-row").evaluateAll((rows) => rows.map((row) => row.ariaLabel).join("\n"));
  const shot = (name) => page.screenshot({ path: path.join(scratch, `${name}.png`) });
  const palette = async (typed, row = typed.slice(1)) => {
    await keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(typed);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().click();
  };
  const open = async (name) => {
    await palette(name, name);
    await page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  };
  const task = async (mode) => {
    await palette(">Tasks: Run Task");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "Show All Tasks" }).click();
    await page
      .locator(".quick-input-list .monaco-list-row", { hasText: `lucifmt: ${mode}` })
      .first()
      .click();
  };
  const press = async (key, times) => {
    for (let done = 0; done < times; done++) await keyboard.press(key);
  };
  const save = (what, holds) =>
    until(what, async () => (await keyboard.press("Control+s"), await setTimeout(500), holds()));

  await until("the workbench", () => page.goto(`http://127.0.0.1:8391/?folder=${project}`));
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  await palette(">View: Focus Problems");
  await until("a finding in a closed file", async () => /crlf\.star/.test(await problems()));

  await open("main.star");
  await keyboard.press("Control+End");
  await press("ArrowLeft", 6);
  const line = read("main.star").split("\n").length - 3;
  await keyboard.press("F12");
  await until("the declaration of a builder", async () =>
    (await text("#status\\.editor\\.selection")).includes(`Ln ${line}, Col 1`),
  );

  await keyboard.press("Control+End");
  await press("ArrowLeft", 6);
  await keyboard.press("Backspace");
  await until("a dangling reference", async () => /No builder is called/.test(await problems()));
  await press("ArrowLeft", 4);
  await keyboard.press("Control+Space");
  await until("declared names in a string", async () => (await text(".suggest-widget")).includes("linux-nightly"));
  await shot("editor");
  await keyboard.press("Escape");
  await keyboard.press("Control+End");
  await keyboard.type('nightly("mac", "Mac", execu', { delay: 30 });
  await until("a keyword behind **kwargs", async () => (await text(".suggest-widget")).includes("execution_timeout"));

  await keyboard.press("Tab");
  await keyboard.type("time.hour)", { delay: 30 });
  await keyboard.press("Escape");
  await keyboard.press("ArrowUp");
  await keyboard.press("End");
  await press("ArrowLeft", 5);
  await keyboard.type("t");
  await keyboard.press("Escape");
  await until("the reference mended", async () => !/No builder/.test(await problems()));
  await save("the completed keyword", () => read("main.star").endsWith("execution_timeout = time.hour)\n"));

  await open("wrappers.star");
  await palette(":3:20", "line 3");
  await keyboard.press("F2");
  await page.locator(".rename-box input").fill("image");
  await keyboard.press("Enter");
  await until(
    "a parameter renamed across files",
    async () => read("main.star").includes('image = "Linux"') && read("wrappers.star").includes('"os": image'),
  );

  await open("crlf.star");
  await save("formatting on save, line ends too", () => read("crlf.star") === "x = 1\n");

  const count = () => page.locator("#status\\.problems").getAttribute("aria-label");
  write("crlf.star", "x=2\n");
  await until("a change on disk", async () => /crlf\.star/.test(await problems()));
  const before = await count();
  await task("check");
  await until("the check task", async () =>
    /Checked \d+ files/.test(await text(".terminal-wrapper .xterm-rows, .xterm-accessibility-tree")),
  );
  assert.equal(await count(), before);
  await shot("task");
  await task("fix");
  await until("the fix task", async () => read("crlf.star") === "x = 2\n");

  fs.mkdirSync(path.join(project, "node_modules/lucifmt/bin"), { recursive: true });
  write("node_modules/lucifmt/bin/lucifmt.js", 'throw new Error("broken install");\n');
  await palette(">lucifmt: Restart the server");
  await until("the failure of the project's own server", async () =>
    /server has stopped.*node_modules/.test(await text(".notifications-toasts")),
  );
  await shot("failure");
}

async function main() {
  const browser = await chromium.launch({
    executablePath: "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-webgl"],
  });
  const page = await browser.newPage({ viewport: { width: 1200, height: 680 } });
  try {
    await drive(page);
  } finally {
    await page.screenshot({ path: path.join(scratch, "last.png") });
    await browser.close();
    process.kill(-server.pid);
    console.log(`The screenshots are in ${scratch}.`);
  }
}

main();
