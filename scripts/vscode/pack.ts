// Packs the extension, with a lucifmt of its own, into lucifmt.vsix. That copy has no addon, so it runs on any
// platform.
//
//   npm run vscode
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";
import manifest from "../../package.json";
import { licenceNotices } from "../licence-notices.js";
import { PROJECT } from "../reference.js";

/** The last release that runs on Node 20. */
const VSCE = "@vscode/vsce@3.9.2";

const stage = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-vsix-"));
const [extension, bundled] = [path.join(PROJECT, "editors", "vscode"), path.join(stage, "lucifmt")];
fs.cpSync(extension, stage, { recursive: true, filter: (file) => file !== path.join(extension, "src") });
fs.copyFileSync(path.join(PROJECT, "LICENSE"), path.join(stage, "LICENSE"));
const { metafile } = buildSync({
  absWorkingDir: PROJECT,
  metafile: true,
  entryPoints: [path.join(extension, "src", "extension.ts")],
  outfile: path.join(stage, "extension.js"),
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});
fs.writeFileSync(path.join(stage, "THIRD-PARTY-NOTICES.txt"), licenceNotices(Object.keys(metafile.inputs)));
for (const name of [...manifest.files, "package.json", "package-lock.json"])
  fs.cpSync(path.join(PROJECT, name), path.join(bundled, name), {
    recursive: true,
    filter: (file) => !/\.(?:cache|d\.ts)$/.test(file),
  });
execSync("npm ci --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund --no-bin-links", {
  cwd: bundled,
  stdio: "inherit",
});
fs.writeFileSync(path.join(stage, ".vscodeignore"), "**/*.map\n**/*.ts\n**/*.cts\n**/debug/**\n**/@types/**\n");
const flags = "--no-dependencies --allow-missing-repository --no-rewrite-relative-links --out lucifmt.vsix";
execSync(`npx --yes ${VSCE} package ${flags}`, { cwd: stage, stdio: "inherit" });
fs.copyFileSync(path.join(stage, "lucifmt.vsix"), path.join(PROJECT, "lucifmt.vsix"));
fs.rmSync(stage, { recursive: true });
