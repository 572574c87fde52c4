import { UsageError } from "../base/usage-error.js";
import { faultReport } from "../base/wording.js";
import { visible } from "../report/escape.js";
import { allowTuningFor } from "../run/tuning.js";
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

function fail(error: unknown): never {
  const message = error instanceof UsageError ? error.message : `internal error: ${faultReport(error)}`;
  try {
    write(STDERR, `lucifmt: ${visible(message)}\n`);
  } finally {
    process.exit(2);
  }
}

const argv = process.argv.slice(2);
// A file or directory called `generate` was a path before that was a command.
const subcommand = argv[0] === "generate" && isWord(argv[0]) ? generateCommand : SUBCOMMANDS.get(argv[0]);
process.on("uncaughtException", fail);
allowTuningFor("one run");
// Output is written synchronously, so nothing is lost by not waiting for what a plugin may have left running.
(subcommand ? subcommand(argv.slice(1)) : checkCommand(argv)).then((status) => process.exit(status), fail);
