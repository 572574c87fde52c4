import { UsageError } from "../base/usage-error.js";
import { diskFiles } from "../files/disk.js";
import { absolutePath } from "../files/paths.js";
import { workingDirectory } from "./terminal.js";

/** What other tools call their commands, and what to type here. */
const GUESSES: ReadonlyMap<string | undefined, string> = new Map([
  ["format", "`lucifmt --fix --checks none,+formatting` only formats, and `lucifmt --fix` also fixes."],
  ["fix", "Use `lucifmt --fix`."],
  ["check", "Use `lucifmt --check`, or just `lucifmt`."],
  ["validate", "`lucifmt --checks +validate` fails on what `lucicfg validate` would refuse, and needs no network."],
  ["diff", "Use `lucifmt --diff`."],
  ["watch", "Use `lucifmt --watch`."],
  ["version", "Use `lucifmt --version`."],
  ["rules", "`lucifmt explain` lists the checks."],
  ["checks", "`lucifmt explain` lists the checks."],
  ["server", "Use `lucifmt lsp`."],
  ["init", "lucifmt needs no set-up. Run `lucifmt`."],
]);

/** Whether the first path looks like a command: it is a plain word, and no file has that name. */
export function isWord(first: string | undefined): first is string {
  return (
    first !== undefined &&
    /^[a-z]+$/.test(first) &&
    diskFiles().kind(absolutePath(workingDirectory(), first)) === "missing"
  );
}

/** @throws UsageError */
export function refuseGuessedCommand(first: string | undefined): void {
  const hint = GUESSES.get(first);
  if (hint && isWord(first)) throw new UsageError(`There is no command or path \`${first}\`. ${hint}`);
}
