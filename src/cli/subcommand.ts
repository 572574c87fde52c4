import fs from "node:fs";
import { VERSION } from "../base/build-info.js";
import { UsageError } from "../base/usage-error.js";
import { confined } from "../files/confined.js";
import { causeOf, diskFiles } from "../files/disk.js";
import { absolutePath } from "../files/paths.js";
import { visiblePath } from "../report/escape.js";
import { GoFlags } from "./go-flags.js";
import { LUCICFG_HELP } from "./help.js";
import { STDERR, STDOUT, workingDirectory, write } from "./terminal.js";

// What `fmt`, `lint` and `generate` share: lucicfg's flags, `-json-output`, and an exit status of 0 or 1.

/** lucicfg takes these with every command. The last means nothing here. */
const COMMON = ["json-output", "log-level", "service-account-json"] as const;

/** What `-json-output` holds besides the generator. */
export interface Answer {
  readonly result?: Readonly<Record<string, unknown>>;
  readonly errors: readonly string[];
}

export async function subcommand<Name extends string>(
  argv: readonly string[],
  switches: readonly Name[],
  withValue: readonly Name[],
  act: (flags: Pick<GoFlags<Name | "log-level">, "positionals" | "value" | "all" | "isOn">) => Promise<Answer>,
): Promise<number> {
  let jsonOutput: string | undefined;
  let answer: Answer;
  try {
    const flags = new GoFlags<string>(argv, [...switches, "help", "h"], [...withValue, ...COMMON]);
    jsonOutput = flags.value("json-output");
    const wantsHelp = flags.isOn("help") || flags.isOn("h");
    if (wantsHelp) write(STDOUT, LUCICFG_HELP);
    answer = wantsHelp ? { errors: [] } : await act(flags);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    answer = { errors: [say(`lucifmt: ${error.message}`)] };
  }
  return (!jsonOutput || writeJson(jsonOutput, answer)) && answer.errors.length === 0 ? 0 : 1;
}

export function say(line: string): string {
  write(STDERR, `${visiblePath(line)}\n`);
  return line;
}

function writeJson(file: string, { result = {}, errors }: Answer): boolean {
  const lists = Object.entries(result).filter(([, list]) => !Array.isArray(list) || list.length > 0);
  const body = {
    generator: `lucifmt v${VERSION}`,
    ...(errors.length > 0 && { error: errors.join("\n"), errors: errors.map((message) => ({ message })) }),
    result: Object.fromEntries(lists),
  };
  try {
    if (confined(diskFiles()).leadsOut(absolutePath(workingDirectory(), file)))
      throw new Error("it is a link out of the repository");
    fs.writeFileSync(file, `${JSON.stringify(body, undefined, 2)}\n`);
    return true;
  } catch (error) {
    say(`lucifmt: Cannot write ${file}: ${causeOf(error)}.`);
    return false;
  }
}
