import { catching } from "../base/catching.js";
import { UsageError } from "../base/usage-error.js";
import { faultReport } from "../base/wording.js";
import { visible } from "../report/escape.js";
import { checkCommand } from "./check-command.js";
import { explainCommand } from "./explain-command.js";
import { generateCommand } from "./generate-command.js";
import { isWord } from "./guesses.js";
import { fmtCommand, lintCommand } from "./lucicfg-commands.js";
import { STDERR, write } from "./terminal.js";

const SUBCOMMANDS: ReadonlyMap<string | undefined, (args: readonly string[]) => Promise<number>> = new Map([
  ["explain", explainCommand],
  ["fmt", fmtCommand],
  ["lint", lintCommand],
]);

/** Runs a command line, and returns the exit status. */
export async function runCommand(argv: readonly string[]): Promise<number> {
  try {
    // A file or directory called `generate` was a path before that was a command.
    const subcommand = argv[0] === "generate" && isWord(argv[0]) ? generateCommand : SUBCOMMANDS.get(argv[0]);
    return await (subcommand ? subcommand(argv.slice(1)) : checkCommand(argv));
  } catch (error) {
    return reportFailure(error);
  }
}

/** Says why the command ends, if standard error still takes it, and returns the exit status. */
export function reportFailure(error: unknown): number {
  const message = error instanceof UsageError ? error.message : `internal error: ${faultReport(error)}`;
  catching(UsageError, () => write(STDERR, `lucifmt: ${visible(message)}\n`));
  return 2;
}
