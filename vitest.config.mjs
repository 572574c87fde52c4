import { defineConfig } from "vitest/config";

// These replace modules, so they cannot share them with other tests.
const MOCKING = ["test/files/windows.test.js"];
const LIMITS = { testTimeout: 120_000, hookTimeout: 120_000, unstubEnvs: true };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    globalSetup: "test/support/scratch.js",
    projects: [
      // Each process loads and warms up the source once, for all the test files that it runs.
      { test: { ...LIMITS, name: "shared", include: ["test/**/*.test.js"], exclude: MOCKING, isolate: false } },
      { test: { ...LIMITS, name: "isolated", include: MOCKING } },
    ],
  },
});
