import { utf8Bytes } from "../base/order.js";
import { repeats } from "../base/repeats.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { UsageError } from "../base/usage-error.js";
import { count, listed, quoted } from "../base/wording.js";
import { bufferOf } from "../engine/destination.js";
import { diskFiles } from "../files/disk.js";
import { shortPathInCache } from "../files/package-cache.js";
import { absolutePath, inside, relativePath, shownPath } from "../files/paths.js";
import { specOf } from "../files/remote-source.js";
import { isFilePattern } from "../lucicfg/file-patterns.js";
import { isTracked } from "../lucicfg/output/outputs.js";
import { plainDataOf } from "../lucicfg/plain-data.js";
import { LOCK_FILE } from "../lucicfg/stamps.js";
import { visible, visibleLine } from "../report/escape.js";
import { publicFinding } from "../report/json.js";
import { PLAIN } from "../report/style.js";
import { detailed } from "../report/text.js";
import { GenerateFailure, Generating, type GenerateOptions } from "../run/outputs/generate.js";
import { carryOut } from "../run/outputs/write.js";
import { textIn } from "../starlark/values/make.js";
import { GoFlags } from "./go-flags.js";
import { announceFetch, maxStepsOf, packageOf } from "./options.js";
import { say, subcommand, type Answer } from "./subcommand.js";
import { isTerminal, STDERR, STDOUT, workingDirectory, write } from "./terminal.js";

// `lucifmt generate`, with lucicfg's flags.

const SWITCHES = ["force", "validate", "fail-on-warnings", "git-debug"] as const;
const VALUES = [
  "config-dir",
  "var",
  "tracked-files",
  "emit-to-stdout",
  "repo-override",
  "package",
  "max-steps",
  "config-service-host",
  "lint-checks",
  "git-concurrency",
] as const;
const LEVELS = ["debug", "info", "warning", "error"];

type Flags = Pick<
  GoFlags<(typeof SWITCHES)[number] | (typeof VALUES)[number] | "log-level">,
  "positionals" | "value" | "all" | "isOn"
>;

export function generateCommand(argv: readonly string[]): Promise<number> {
  return subcommand(argv, SWITCHES, VALUES, async (flags) => {
    const cwd = workingDirectory();
    try {
      const generating = await Generating.of(optionsOf(flags, cwd));
      const single = flags.value("emit-to-stdout");
      if (!single && flags.value("config-dir") !== "-") return await writeFiles(generating, flags, cwd);
      print(generating, single || undefined);
      return { result: { meta: metaOf(generating, "-") }, errors: [] };
    } catch (error) {
      if (!(error instanceof GenerateFailure)) throw error;
      const findings = error.findings.map((each) => detailed(publicFinding(each, cwd), each, PLAIN));
      for (const each of findings) write(STDERR, `${each}\n\n`);
      return { errors: [...findings, say(`lucifmt: Nothing was written. ${error.message}`)] };
    }
  });
}

function optionsOf(flags: Flags, cwd: string): GenerateOptions {
  const [script, other] = flags.positionals;
  if (script === undefined || other !== undefined)
    throw new UsageError("`generate` takes one entry script, as in `lucifmt generate main.star`.");
  if (flags.isOn("validate"))
    throw new UsageError(
      "-validate would ask LUCI's services. Generate without it, and run `lucifmt --checks +validate`, which needs no network.",
    );
  if (!LEVELS.includes(flags.value("log-level") ?? "info"))
    throw new UsageError(`-log-level takes ${listed(LEVELS, "or")}.`);
  const directory = flags.value("config-dir");
  const tracked = flags.value("tracked-files")?.split(",").filter(Boolean);
  const wrong = tracked?.find((each) => !isFilePattern(each));
  if (wrong !== undefined) throw new UsageError(`-tracked-files: ${quoted(wrong)} is no glob.`);
  return {
    cwd,
    script: absolutePath(cwd, script),
    force: flags.isOn("force"),
    variables: new Map(pairsOf(flags, "var").map(([name, value]) => [utf8Bytes(name), utf8Bytes(value)])),
    redirection: { directory: directory === undefined ? undefined : absolutePath(cwd, directory), tracked },
    maxSteps: maxStepsOf(flags.value("max-steps")),
    packages: Object.fromEntries(flags.all("package").map((value) => packageOf(value, cwd))),
    repositories: Object.fromEntries(
      pairsOf(flags, "repo-override").map(([spec, checkout]) => overrideOf(spec, absolutePath(cwd, checkout))),
    ),
    onFetch: announceFetch,
    onPrint(text, { module, start }) {
      const place = `${shortPathInCache(module.file) ?? shownPath(cwd, module.file)}:${module.source.lineAt(start)}`;
      write(STDERR, `[${visible(place)}] ${text.split("\n").map(visibleLine).join("\n")}\n`);
    },
  };
}

function pairsOf(flags: Flags, name: "var" | "repo-override"): [string, string][] {
  const pairs = flags.all(name).map((each): [string, string] => {
    const [key = "", ...value] = each.trim().split("=");
    if (key === "") throw new UsageError(`-${name} takes \`KEY=VALUE\`.`);
    return [key, value.join("=")];
  });
  const [twice] = repeats(pairs, ([key]) => key);
  if (twice) throw new UsageError(`-${name} is given twice for ${quoted(twice.key)}.`);
  return pairs;
}

function overrideOf(spec: string, checkout: string): [string, string] {
  const [, host, repo, ref] = /^(?:\w+:\/\/)?([^./]+)[^/]*\/(.+?)\/\+\/(.+)$/.exec(spec) ?? [];
  if (!host || !repo || !ref)
    throw new UsageError("-repo-override takes `HOST.googlesource.com/REPO/+/REF=DIRECTORY`.");
  if (diskFiles().kind(checkout) !== "directory") throw new UsageError(`-repo-override: ${checkout} is no directory.`);
  return [specOf({ host, repo, ref }), checkout];
}

async function writeFiles(generating: Generating, flags: Flags, cwd: string): Promise<Answer> {
  const plan = generating.plan();
  const { written, deleted, failure } = await carryOut(plan, cwd);
  const level = LEVELS.indexOf(flags.value("log-level") ?? "info");
  const lock = inside(generating.run.script.entry.root, LOCK_FILE);
  const names = (files: readonly string[]): string[] =>
    files.filter((file) => file !== lock).map((file) => relativePath(plan.directory, file));
  if (level <= LEVELS.indexOf("warning"))
    for (const file of deleted) say(`Deleted ${shownPath(cwd, file)}, which is no longer generated.`);
  if (level <= LEVELS.indexOf("info") && !failure)
    say(
      summaryOfWrites(
        written.map((file) => shownPath(cwd, file)),
        plan.unchanged.length,
      ),
    );
  const lockStates = [written.includes(lock) && "CHANGED", plan.unchanged.includes(lock) && "UNCHANGED"];
  return {
    result: {
      meta: metaOf(generating, plan.directory),
      changed: names(written),
      unchanged: names(plan.unchanged),
      deleted: names(deleted),
      lockfile_state: lockStates.find(Boolean),
    },
    errors: failure ? [say(`lucifmt: ${failure}`)] : [],
  };
}

function summaryOfWrites(written: readonly string[], unchanged: number): string {
  if (written.length === 0) return `Nothing to write: ${count(unchanged, "generated file")} up to date.`;
  const names = written.length > 3 ? count(written.length, "generated file") : written.join(", ");
  return `Wrote ${names}${unchanged > 0 ? `; ${unchanged} unchanged` : ""}.`;
}

/** All outputs, or one of them, to standard output. @throws GenerateFailure */
function print(generating: Generating, only: string | undefined): void {
  const { directory, files, tracked, whyUnknown } = generating.destination;
  if (whyUnknown !== undefined) throw new GenerateFailure(whyUnknown);
  generating.requireProof();
  const lock = inside(generating.run.script.entry.root, LOCK_FILE);
  const named = new Map(
    files.filter(([file]) => file !== lock).map(([file, output]) => [relativePath(directory, file), bufferOf(output)]),
  );
  const rule = `${"-".repeat(50)}\n`;
  // The bytes are exact, unless they go to a terminal.
  const show = (content: Buffer): void =>
    write(STDOUT, isTerminal(STDOUT) ? content.toString().replace(/[^\n\t]+/g, visible) : content);
  if (only === undefined)
    return named.forEach((content, name) =>
      show(Buffer.concat([Buffer.from(`${rule}${name}\n${rule}`), content, Buffer.from(rule)])),
    );
  const content = named.get(only);
  const hint = isTracked(tracked, only)
    ? didYouMean(nearest(only, named.keys()))
    : " `tracked_files` does not cover it.";
  if (!content) throw new GenerateFailure(`${quoted(only)} is not generated.${hint}`);
  show(content);
}

/** The options in effect, as `-json-output` has them. */
function metaOf({ run, destination }: Generating, directory: string): object {
  const given = Object.fromEntries(Array.from(run.script.options, ([name, value]) => [name, plainDataOf(value)]));
  const ofPackage = run.script.sources.package(run.script.entry.root)?.lintChecks?.map(textIn);
  const defaults = {
    config_service_host: "config.luci.app",
    fail_on_warnings: false,
    lint_checks: ofPackage ?? ["none"],
  };
  return {
    ...defaults,
    ...given,
    config_dir: directory,
    tracked_files: destination.tracked.length > 0 ? destination.tracked : null,
  };
}
