// From `ctx.output` to the bytes of each file. Whatever compares, writes or shows generated files starts from this.
import { catching } from "../../base/catching.js";
import { ExpectedError } from "../../base/expected-error.js";
import { compareBytewise, utf8Bytes } from "../../base/order.js";
import { quoted } from "../../base/wording.js";
import { shortName } from "../../proto/descriptors.js";
import { Message } from "../../proto/message.js";
import { jsonOf } from "../../proto/print-json.js";
import { textFormatOf } from "../../proto/print-text.js";
import { isValidUtf8 } from "../../proto/scalars.js";
import { type MessageSchema } from "../../proto/schema.js";
import { Budget } from "../../starlark/budget.js";
import { Doubt, notModelled } from "../../starlark/errors.js";
import { Thread } from "../../starlark/interpreter/thread.js";
import { type Trace } from "../../starlark/trace.js";
import { elementsOf } from "../../starlark/values/iterate.js";
import { list, str, textOf } from "../../starlark/values/make.js";
import { type Value } from "../../starlark/values/value.js";
import { coversFile } from "../file-patterns.js";
import { cleanPath } from "../labels.js";
import { Script } from "../script.js";
import { DEFAULT_CONFIG_DIR } from "../stamps.js";
import { requireOutput } from "./context.js";
import { type Generated } from "./generate.js";
import { bytesOf } from "./generation.js";
import { lockOf } from "./lock.js";

export interface OutputFile {
  /** One byte in each character. */
  readonly bytes: string;
  /** What it holds, if it is compared by meaning. */
  readonly message?: Message | undefined;
  /** The `emit` or generator of the project that has stored it. */
  readonly writer?: Trace | undefined;
}

/** All that lucicfg would write for an entry script. A file is known whole, or is the reason why it is not. */
export interface Outputs {
  /** `config_dir` as it is written. */
  readonly configDir: string;
  /** The patterns of `tracked_files`. */
  readonly tracked: readonly string[];
  /** By their clean paths below `config_dir`, in order. Those that are not tracked are among them. */
  readonly files: ReadonlyMap<string, OutputFile | Doubt>;
  readonly lock: OutputFile | Doubt | undefined;
}

/** A doubt, if not even the paths are known. A message that cannot be written out is reported as a mistake. */
export function outputsOf(script: Script, { files, writers }: Generated, start: Trace): Outputs | Doubt {
  const { thread, options } = script;
  return catching(Doubt, () => {
    const doubt = thread.unknownCode ?? script.doubtOnVersion ?? script.experiments.doubt;
    if (doubt) throw doubt;
    const rendered = new Map<string, OutputFile | Doubt>();
    for (const [hash, { key, value }] of files.entries) {
      const writer = writers.get(hash);
      const trace =
        writer ?? (value instanceof Message ? value.trace : undefined) ?? script.generators.at(-1)?.trace ?? start;
      const file = catching(ExpectedError, () => {
        // Methods such as `update` store what an assignment would refuse.
        requireOutput(key, value);
        return { ...render(value, thread.budget), writer };
      });
      const known = file instanceof Error ? thread.recover(file, trace, []).doubt : file;
      if (key.type === "string") rendered.set(pathOf(key), known);
      else if (key.type === "unknown") throw key.doubt;
    }
    const tracked = elementsOf(options.get("tracked_files") ?? list([]), thread.budget).map((each) =>
      textOf(bytesOf(each)),
    );
    reportClashes(new Map([...rendered].filter(([name]) => isTracked(tracked, name))), thread, start);
    const configDir = textOf(bytesOf(options.get("config_dir") ?? str(DEFAULT_CONFIG_DIR)));
    if (configDir === "" || configDir === "-")
      throw notModelled("a `config_dir` that stands for the working directory or for standard output");
    return {
      configDir,
      tracked,
      files: new Map([...rendered].sort(([a], [b]) => compareBytewise(a, b))),
      lock: catching(Doubt, () => renderLock(script)),
    };
  });
}

/** lucicfg fails on these when it comes to write them. */
function reportClashes(files: ReadonlyMap<string, OutputFile | Doubt>, thread: Thread, start: Trace): void {
  for (const [name, file] of files) {
    const trace = (file instanceof Doubt ? undefined : file.writer) ?? start;
    const directories = [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
    const clash = directories.find((each) => files.has(each));
    if (name === "." || name.includes("\0")) thread.report(`No file can be called ${quoted(name)}.`, trace);
    else if (clash !== undefined)
      thread.report(`${quoted(name)} cannot be written, since ${quoted(clash)} is a generated file too.`, trace, {
        category: "inconsistent-declarations",
      });
  }
}

/** @throws Doubt */
function pathOf(key: Value): string {
  const bytes = cleanPath(bytesOf(key));
  if (!isValidUtf8(bytes)) throw notModelled("a generated file whose name is not UTF-8");
  return textOf(bytes);
}

/** @throws ProgramError, Doubt */
function render(value: Value, budget: Budget): OutputFile {
  if (!(value instanceof Message)) return { bytes: bytesOf(value) };
  return { bytes: headerOf(value.schema) + textFormatOf(value, budget), message: value };
}

/** @throws Doubt */
function renderLock(script: Script): OutputFile | undefined {
  const message = lockOf(script);
  return message && { bytes: `${jsonOf(message, false, script.thread.budget)}\n`, message };
}

function headerOf({ name, file }: MessageSchema): string {
  const link = ["#", `# For the schema of this file, see ${shortName(name)} message:`, `#   ${file.docUrl}`];
  const lines = ["# Auto-generated by lucicfg.", "# Do not modify manually.", ...(file.docUrl ? link : [])];
  return utf8Bytes(`${lines.join("\n")}\n\n`);
}

/** Whether lucicfg writes an output. It writes all, unless `tracked_files` is set. */
export function isTracked(tracked: readonly string[], name: string): boolean {
  return tracked.length === 0 || coversFile(tracked, name);
}
