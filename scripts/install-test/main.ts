// Packs lucifmt, installs it outside the checkout, and tries every door: as installed, and with the addons unloadable.
//
//   npm run test:install -- [PATH_OF_ANOTHER_NODE...]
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

async function tryOnEachNode(project: string, parser: RegExp): Promise<void> {
  for (const node of [process.execPath, ...process.argv.slice(2).map((each) => path.resolve(each))])
    console.log(await tryEveryDoor(node, project, parser));
}

async function main(): Promise<void> {
  const project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-install-")));
  try {
    const tarball = npm(`pack --silent --pack-destination "${project}"`, process.cwd());
    fs.writeFileSync(path.join(project, "package.json"), "{}");
    npm(`install --no-audit --no-fund --prefer-offline --loglevel error ./${tarball}`, project);
    await tryOnEachNode(project, /addon|WebAssembly/);
    for (const name of fs.readdirSync(project, { recursive: true, encoding: "utf8" }))
      if (name.endsWith(".node")) fs.writeFileSync(path.join(project, name), "This is no addon.");
    await tryOnEachNode(project, /WebAssembly/);
  } finally {
    fs.rmSync(project, { recursive: true, force: true });
  }
}

void main();
