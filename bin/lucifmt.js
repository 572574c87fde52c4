#!/usr/bin/env node
"use strict";

require("./start.js").start(process.argv[2] === "lsp" ? "lsp" : "cli");
