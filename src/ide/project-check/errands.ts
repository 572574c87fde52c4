import { UsageError } from "../../base/usage-error.js";
import { count, faultReport, listed } from "../../base/wording.js";
import { diskFiles, realPathOf } from "../../files/disk.js";
import { withTexts } from "../../files/overlay.js";
import { shownPath } from "../../files/paths.js";
import { STALE_OUTPUT } from "../../findings/categories.js";
import type { Finding } from "../../findings/finding.js";
import type { EntryPoint } from "../../lucicfg/script.js";
import { changesSummary, changesText } from "../../report/changes.js";
import { headline } from "../../report/concise.js";
import { publicFinding } from "../../report/json.js";
import { PLAIN } from "../../report/style.js";
import { fetchUnder } from "../../run/fetch/fetch-missing.js";
import { outputChanges } from "../../run/output-changes.js";
import { run, type RunOptions } from "../../run/run.js";
import type { CheckRequest } from "./project-check.js";

// What the user asks for by a command. These are the only parts of the editor that write files or run git.

export interface Errand extends Pick<CheckRequest, "texts" | "packages"> {
  readonly does: "show changes" | "regenerate" | "fetch";
  /** Entry scripts. */
  readonly scripts: readonly EntryPoint[];
}

export interface ErrandResult {
  readonly text: string;
  readonly hasFailed: boolean;
}

export async function runErrand({ does, scripts, texts, packages }: Errand): Promise<ErrandResult> {
  const [first] = scripts;
  if (!first) return { text: "There is no entry script here.", hasFailed: true };
  const paths = scripts.map(({ file }) => file);
  const options: RunOptions = { cwd: first.root, paths, packages, mode: "check", usesCache: true, jobs: 1, detail: {} };
  try {
    if (does === "show changes") return showChanges(options, texts);
    return await (does === "regenerate" ? regenerateUnder(options) : fetchFor(options));
  } catch (error) {
    return { text: error instanceof UsageError ? error.message : faultReport(error), hasFailed: true };
  }
}

function showChanges(options: RunOptions, texts: Errand["texts"]): ErrandResult {
  const cwd = realPathOf(options.cwd);
  const { changes, findings } = outputChanges(options, withTexts(diskFiles(), texts));
  if (findings.length > 0)
    return failure("Cannot tell what has changed, since a side could not be generated.", findings, cwd);
  const summary =
    changes.length > 0
      ? `The generated files since HEAD: ${changesSummary(changes)}`
      : "No change to the generated files since HEAD.";
  return { text: `${summary}\n\n${changesText(changes, cwd, false, PLAIN).join("")}`, hasFailed: false };
}

async function regenerateUnder(options: RunOptions): Promise<ErrandResult> {
  const { findings, regenerated } = await run({ ...options, mode: "fix", checks: ["none", `+${STALE_OUTPUT}`] });
  if (findings.length > 0) return failure("Not all files were regenerated.", findings, options.cwd);
  const deleted = regenerated.flatMap(({ file, content }) =>
    content ? [] : ` Deleted ${shownPath(options.cwd, file)}.`,
  );
  const text = `Regenerated ${count(regenerated.length - deleted.length, "file")}.${deleted.join("")}`;
  return { text: regenerated.length > 0 ? text : "The generated files are up to date.", hasFailed: false };
}

async function fetchFor(options: RunOptions): Promise<ErrandResult> {
  const fetched: string[] = [];
  const findings = await fetchUnder({ ...options, onFetch: (name) => fetched.push(name) }, diskFiles);
  if (findings.length > 0) return failure("Not all packages were fetched.", findings, options.cwd);
  return { text: fetched.length > 0 ? `Fetched ${listed(fetched)}.` : "No package is missing.", hasFailed: false };
}

function failure(lead: string, findings: readonly Finding[], cwd: string): ErrandResult {
  const lines = findings.map((each) => headline(publicFinding(each, cwd), PLAIN));
  return { text: [lead, ...lines].join("\n"), hasFailed: true };
}
