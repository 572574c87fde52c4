// Shows, outside CI, that time and memory grow linearly: each large input at its size and at ten times that.
//
//   npm run growth
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { LUCIFMT, PRINT_PEAK, writeFile } from "../../scripts/reference.js";
import { PACKAGE } from "../support/golden.js";
import { LARGE_INPUTS } from "../support/large-inputs.js";

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-growth-"));
writeFile(path.join(cwd, "PACKAGE.star"), PACKAGE);

function measure(text, ...args) {
  writeFile(path.join(cwd, "a.star"), text);
  const command = [
    process.execPath,
    "--import",
    PRINT_PEAK,
    LUCIFMT,
    "--no-cache",
    "--checks",
    "all",
    "a.star",
    ...args,
  ];
  const start = performance.now();
  const { stderr, status } = spawnSync("sh", ["-c", 'timeout 120 "$@"; exit $?', "sh", ...command], {
    cwd,
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  const megabytes = Math.round(Number(/^peak (\d+)/m.exec(stderr)?.[1]) / 1024);
  return `${((performance.now() - start) / 1000).toFixed(1)} s, ${megabytes} MB${status > 1 ? `, exit ${status}` : ""}`;
}

for (const [name, make] of Object.entries(LARGE_INPUTS)) {
  // Ten times the long string would pass the limit on a file's size.
  const [small, large] = name === "a long string" ? [make(0.5), make(5)] : [make(1), make(10)];
  const both = (...args) => `${measure(small, ...args)} -> ${measure(large, ...args)}`;
  console.log(`${name.padEnd(28)} check ${both().padEnd(36)} diff ${both("--diff", "--unsafe-fixes")}`);
}
fs.rmSync(cwd, { recursive: true });
