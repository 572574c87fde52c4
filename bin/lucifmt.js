#!/usr/bin/env node
"use strict";

if (require("node:fs").existsSync(`${__dirname}/../dist/start.js`)) {
  require("../dist/start.js").start(process.argv[2] === "lsp" ? "lsp" : "cli");
} else {
  console.error(
    "lucifmt: This copy is not built. Run `npm run prepare` in it, or install it with its scripts allowed.",
  );
  process.exitCode = 2;
}
