import { matchesName } from "../base/wildcards.js";
import { realPathOf } from "../files/disk.js";
import { isFailure } from "../findings/categories.js";
import { LUCICFG_VERSION } from "../lucicfg/version.js";
import { changesJson, changesSummary, changesText } from "../report/changes.js";
import { headline } from "../report/concise.js";
import { visible } from "../report/escape.js";
import { publicFinding } from "../report/json.js";
import { PLAIN } from "../report/style.js";
import { fetchForChanges, outputChanges } from "../run/output-changes.js";
import { type RunOptions } from "../run/run.js";
import { type CommandLine } from "./options.js";
import { STDERR, STDOUT, styleFor, write, writeAll } from "./terminal.js";

/** `--show-changes`. Returns the exit status. */
export async function showChanges(options: RunOptions, args: CommandLine): Promise<number> {
  const { since = "HEAD" } = options;
  const cwd = realPathOf(options.cwd);
  const pattern = args.last("name");
  const unfetched = options.fetches ? await fetchForChanges(options) : [];
  const { changes: all, findings: causes, newer } = outputChanges(options);
  const findings = [...unfetched, ...causes];
  // A tryjob or a binding is called `NAME in OWNER`, and a notifier `for BUILDER`.
  const changes = all.filter(
    ({ thing }) =>
      pattern === undefined ||
      thing.name
        .split(/^for | in /)
        .concat(thing.name)
        .some((each) => matchesName(pattern, each)),
  );
  if (args.last("output-format") === "json") writeAll(STDOUT, changesJson(changes, findings, cwd));
  else
    writeAll(
      STDOUT,
      changesText(changes, cwd, pattern !== undefined, await styleFor(STDOUT, args.last("color") ?? "auto")),
    );
  for (const finding of findings) write(STDERR, `${headline(publicFinding(finding, cwd), PLAIN)}\n`);
  const when = since.includes("..") ? `in ${since}` : `since ${since}`;
  let summary = `The generated files ${when}: ${changesSummary(changes)}`;
  if (changes.length === 0)
    summary = `Nothing that matches ${pattern} has changed ${when}. Elsewhere: ${changesSummary(all)}`;
  if (all.length === 0) summary = `No change to the generated files ${when}.`;
  if (newer)
    summary += ` Both sides are as lucicfg ${LUCICFG_VERSION} generates them, and the project uses ${newer.version}.`;
  if (causes.length > 0) summary = "Cannot tell what has changed, since a side could not be generated.";
  if (!args.has("quiet")) write(STDERR, `${visible(summary)}\n`);
  if (unfetched.some(isFailure)) return 2;
  return causes.length > 0 ? 1 : 0;
}
