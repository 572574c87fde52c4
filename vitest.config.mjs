import { defineConfig } from "vitest/config";

// These replace modules, so they cannot share them with other tests.
const MOCKING = ["test/files/windows.test.js"];
// These fill their process's memory. Starting a program from a large process takes three times as long as from a
// small one, so they are kept apart from the other tests, which start the command and git some two thousand times.
const IN_MEMORY = [
  "test/{format,ide,library,lucicfg,rules,starlark}/*.test.js",
  "test/engine/{golden,properties}.test.js",
  "test/outputs/generated.test.js",
  "test/run/{cache,since}.test.js",
  "test/syntax/{broken,mask}.test.js",
  "test/imports.test.js",
];
const LIMITS = { testTimeout: 120_000, hookTimeout: 120_000, unstubEnvs: true };
// Each process loads and warms up the source once, for all the test files that it runs.
const SHARED = { ...LIMITS, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    globalSetup: "test/support/scratch.js",
    projects: [
      { test: { ...SHARED, name: "commands", include: ["test/**/*.test.js"], exclude: [...IN_MEMORY, ...MOCKING] } },
      { test: { ...SHARED, name: "in memory", include: IN_MEMORY } },
      { test: { ...LIMITS, name: "isolated", include: MOCKING } },
    ],
  },
});
