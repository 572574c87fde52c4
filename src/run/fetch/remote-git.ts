import fs from "node:fs";
import { catching } from "../../base/catching.js";
import { loadPackage } from "../../base/packages.js";
import { count } from "../../base/wording.js";
import { GitError, gitProcess, reasonIn } from "../../files/git.js";
import { SIGNALS } from "../../files/safe-write.js";

/** A server that says nothing for this long is given up on. */
const PATIENCE_SECONDS = 30;

export interface Downloading {
  /** The files that are checked. No program among them is run. */
  readonly tree: string;
  readonly patienceSeconds?: number | undefined;
}

/** Runs a command of git that talks to a server. It asks nothing, and ends if the server is silent. @throws GitError */
export async function remoteGit(
  clone: string,
  args: readonly string[],
  input: string,
  { tree, patienceSeconds = PATIENCE_SECONDS }: Downloading,
): Promise<void> {
  const { program, env } = gitProcess(tree);
  const isGroup = process.platform !== "win32";
  // In a group of its own it has no terminal to prompt on, and can be ended with its helpers.
  const child = loadPackage("node:child_process").spawn(program, args, {
    cwd: clone,
    env: { ...env, GIT_TERMINAL_PROMPT: "0", GCM_INTERACTIVE: "never" },
    stdio: ["pipe", "ignore", "pipe"],
    detached: isGroup,
  });
  const stop = (): void =>
    void catching(Error, () => child.pid && process.kill(isGroup ? -child.pid : child.pid, "SIGKILL"));
  const release = (): void => SIGNALS.forEach((each) => process.off(each, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    stop();
    release();
    fs.rmSync(clone, { recursive: true, force: true, maxRetries: 3 });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      let said = "";
      timer = setTimeout(() => {
        stop();
        reject(new GitError(`the server has said nothing for ${count(patienceSeconds, "second")}`));
      }, patienceSeconds * 1000);
      child.stderr.on("data", (data: Buffer) => {
        said += data.toString();
        timer?.refresh();
      });
      child.on("error", (error) => reject(new GitError(`git could not be run (${error.message})`)));
      child.on("close", (status) =>
        status === 0 ? resolve() : reject(new GitError(`git says: ${reasonIn(withoutProgress(said))}`)),
      );
      // If git ends without reading, its status says why.
      child.stdin.on("error", () => undefined).end(`${input}\n`);
    });
  } finally {
    clearTimeout(timer);
    release();
  }
}

function withoutProgress(text: string): string {
  return text.replace(/^.*(?:\d+% \(\d+\/\d+\)|objects: \d+|Total \d+).*$/gm, "");
}
