import { visible } from "../report/escape.js";
import { UsageError } from "../run/usage-error.js";
import { checkCommand } from "./check-command.js";
import { explainCommand } from "./explain-command.js";
import { fmtCommand, lintCommand } from "./lucicfg-commands.js";
import { STDERR, write } from "./terminal.js";
import { messageOf } from "../analysis/wording.js";

const SUBCOMMANDS: ReadonlyMap<string | undefined, (args: readonly string[]) => Promise<number>> = new Map([
  ["explain", explainCommand],
  ["fmt", fmtCommand],
  ["lint", lintCommand],
]);

function fail(error: unknown): never {
  const message =
    error instanceof UsageError ? error.message : `internal error: ${messageOf(error)}. Please report this.`;
  try {
    write(STDERR, `lucifmt: ${visible(message)}\n`);
  } finally {
    process.exit(2);
  }
}

const argv = process.argv.slice(2);
const subcommand = SUBCOMMANDS.get(argv[0]);
process.on("uncaughtException", fail);
// Output is written synchronously, so nothing is lost by not waiting for what a plugin may have left running.
(subcommand ? subcommand(argv.slice(1)) : checkCommand(argv)).then((status) => process.exit(status), fail);
