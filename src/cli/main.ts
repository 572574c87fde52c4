// The entry point of the command line. What concerns the whole process is here.
import { allowTuningFor } from "../run/tuning.js";
import { reportFailure, runCommand } from "./command.js";

process.on("uncaughtException", (error) => process.exit(reportFailure(error)));
allowTuningFor("one run");
// Output is written synchronously, so nothing is lost by not waiting for what a plugin may have left running.
void runCommand(process.argv.slice(2)).then((status) => process.exit(status));
