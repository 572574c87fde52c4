// Vitest's global setup: one directory for all that the tests write, with a configuration for git.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

// Hooks, maintenance and flushing to disk would take most of the time of the tests that commit.
const GIT_CONFIG = `[user]
name = test
email = test@example.com
[init]
defaultBranch = main
templateDir =
[maintenance]
auto = false
[core]
fsync = none
`;

export default function setup({ provide }) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-test-")));
  fs.writeFileSync(path.join(scratch, "gitconfig"), GIT_CONFIG);
  provide("scratch", scratch);
  return () => fs.promises.rm(scratch, { recursive: true, force: true });
}
