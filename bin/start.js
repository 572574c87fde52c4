"use strict";
// Starts a bundle of dist/ from V8's code cache, which halves the time of a short run. The build writes that cache. A
// different version of Node rejects it, and compiles the source as usual.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

exports.start = (name) => {
  const filename = path.join(__dirname, "..", "dist", `${name}.js`);
  if (!fs.existsSync(filename)) {
    console.error("lucifmt: this checkout is not built yet. Run `npm ci` in it.");
    process.exit(2);
  }
  const cachedData = fs.existsSync(`${filename}.cache`) ? fs.readFileSync(`${filename}.cache`) : undefined;
  const source = `(function (require, __filename) {${fs.readFileSync(filename, "utf8")}\n})`;
  const script = new vm.Script(source, { filename, cachedData });
  script.runInThisContext()(require, filename);
  return script;
};

// A script that is run this way cannot use `import()` itself.
exports.importModule = (specifier) => import(specifier);
