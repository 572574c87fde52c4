import { defineConfig } from "vitest/config";

// These replace modules, so they cannot share them with other tests.
const MOCKING = ["test/files/windows.test.js"];
// These load most of the source. A program starts much more slowly from a large process than from a small one, so they
// are kept apart from the other tests, which start the command and git over a thousand times.
const SOURCE = [
  "test/{format,ide,library,lucicfg,rules,starlark}/*.test.js",
  "test/engine/{golden,properties}.test.js",
  "test/files/git-ignore.test.js",
  "test/outputs/generated.test.js",
  "test/run/{cache,since}.test.js",
  "test/syntax/{broken,mask}.test.js",
  "test/imports.test.js",
];
const LIMITS = { testTimeout: 120_000, hookTimeout: 120_000, unstubEnvs: true };
// Each process loads and warms up its modules once, for all the test files that it runs.
const SHARED = { ...LIMITS, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    globalSetup: "test/support/scratch.js",
    // They run in the order of their names. At the end, the first would leave the other cores idle.
    projects: [
      { test: { ...LIMITS, name: "alone", include: MOCKING } },
      { test: { ...SHARED, name: "command", include: ["test/**/*.test.js"], exclude: [...SOURCE, ...MOCKING] } },
      { test: { ...SHARED, name: "source", include: SOURCE } },
    ],
  },
});
