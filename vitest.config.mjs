import { defineConfig } from "vitest/config";

// A program starts much more slowly from a large process than from a small one. So tests that load the source are kept
// apart from the others, which start the command several hundred times.
const SOURCE = [
  "test/{config,engine,format,ide,library,lucicfg,rules,starlark}/*.test.js",
  "test/cli/{declarations,incomplete,lucicfg-flags,whole}.test.js",
  "test/files/reach.test.js",
  "test/findings/baseline-cases.test.js",
  "test/outputs/generated.test.js",
  "test/run/{cache,since-cases}.test.js",
  "test/syntax/{broken,mask,text-as-saved}.test.js",
  "test/imports.test.js",
];
// These load the source too, and each needs a new process: the first replaces modules, and the others start git very often.
const ALONE = ["test/files/windows.test.js", "test/files/git-ignore.test.js", "test/run/since.test.js"];
const LIMITS = { testTimeout: 120_000, hookTimeout: 120_000, unstubEnvs: true };
// Each process loads and warms up its modules once, for all the test files that it runs.
const SHARED = { ...LIMITS, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    globalSetup: "test/support/scratch.js",
    // They run in the order of their names. At the end, the first would leave the other cores idle.
    projects: [
      { test: { ...LIMITS, name: "alone", include: ALONE } },
      { test: { ...SHARED, name: "command", include: ["test/**/*.test.js"], exclude: [...SOURCE, ...ALONE] } },
      { test: { ...SHARED, name: "source", include: SOURCE } },
    ],
  },
});
