// Builds the package when it is installed or packed from a checkout. It needs only Node, because the build's tools may be
// missing: `npm install --global git+URL` does not install them, and npm drops the grammar where its addon is of no use.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

// The outer command's settings arrive as variables. These would send the inner install somewhere else, or skip it.
const OUTER_SETTING = /^npm_config_(?:global|location|prefix|local_prefix|omit|dry_run|install_links)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_SETTING.test(name)));
// Standard output belongs to `npm pack`, which prints the name of the tarball there.
const run = (command, cwd) => execSync(command, { cwd, env, stdio: ["ignore", process.stderr, process.stderr] });
const INSTALL = "npm ci --no-global --ignore-scripts --no-audit --no-fund";

if (!["tsx", "esbuild", "typescript", "tree-sitter-python"].every((name) => fs.existsSync(`node_modules/${name}`)))
  run(`${INSTALL} --include=dev --include=optional`);
run(`"${process.execPath}" node_modules/tsx/dist/cli.mjs scripts/build.ts`);

// For a global install from git, npm first runs a global install in its temporary clone. That puts a link to the clone in
// place of the package and its dependencies, and the clone is soon deleted. This script runs again after that step.
const isAfterInnerInstall = /^git-clone/.test(path.basename(process.cwd())) && !process.env._PACOTE_NO_PREPARE_;
const prefix = process.env.npm_config_global_prefix ?? process.env.npm_config_prefix ?? "";
const installed = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "lucifmt");
if (isAfterInnerInstall && fs.existsSync(installed) && fs.realpathSync(installed) === fs.realpathSync(".")) {
  fs.unlinkSync(installed);
  for (const name of ["package.json", "package-lock.json"]) fs.cpSync(name, path.join(installed, name));
  run(`${INSTALL} --omit=dev`, installed);
}
