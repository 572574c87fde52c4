// Packs lucifmt, installs it outside the checkout, and tries every door: as installed, with the addons
// unloadable, and as the single file alone in a directory.
//
//   npm run test:install -- [PATH_OF_ANOTHER_NODE...]
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { tryEveryDoor } from "./doors.js";

function npm(command: string, cwd: string): string {
  // What `npm run` has set is about this checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(?:local_)?prefix$/i.test(name)),
  );
  return execSync(`npm ${command}`, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

async function tryOnEachNode(project: string, program: string, parser: RegExp): Promise<void> {
  for (const node of [process.execPath, ...process.argv.slice(2).map((each) => path.resolve(each))])
    console.log(await tryEveryDoor(node, project, program, parser));
}

async function main(): Promise<void> {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-install-")));
  const project = fs.mkdtempSync(path.join(scratch, "project-"));
  const installed = path.join(project, "node_modules", "lucifmt", "bin", "lucifmt.js");
  const single = path.join(fs.mkdtempSync(path.join(scratch, "single-")), "lucifmt.cjs");
  try {
    const tarball = npm(`pack --silent --pack-destination "${project}"`, process.cwd());
    fs.writeFileSync(path.join(project, "package.json"), "{}");
    npm(`install --no-audit --no-fund --prefer-offline --loglevel error ./${tarball}`, project);
    await tryOnEachNode(project, installed, /addon|WebAssembly/);
    for (const name of fs.readdirSync(project, { recursive: true, encoding: "utf8" }))
      if (name.endsWith(".node")) fs.writeFileSync(path.join(project, name), "This is no addon.");
    await tryOnEachNode(project, installed, /WebAssembly/);
    npm(`run standalone --silent -- "${single}"`, process.cwd());
    assert.match(fs.readFileSync(single, "utf8"), /^\/\/ web-tree-sitter\n.*\n.*\n.*MIT/m);
    await tryOnEachNode(path.dirname(single), single, /WebAssembly/);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

void main();
