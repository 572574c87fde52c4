#!/usr/bin/env node
"use strict";

try {
  require.resolve("../dist/cli.js");
} catch {
  console.error("lucifmt: this checkout is not built yet. Run `npm ci` in it.");
  process.exit(2);
}
require("../dist/cli.js");
