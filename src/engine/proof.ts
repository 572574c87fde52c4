import path from "node:path";
import { deriveAfresh } from "../base/derive.js";
import { capitalized } from "../base/wording.js";
import { CommitFiles, lastCommitOf } from "../files/commit.js";
import { gitDirectoryOf } from "../files/git.js";
import { relativePath } from "../files/paths.js";
import { isWhole } from "../findings/outcome.js";
import { outcomeOf } from "../lucicfg/findings.js";
import { type EntryPoint } from "../lucicfg/script.js";
import { LUCICFG_VERSION, type Newer } from "../lucicfg/version.js";
import { Doubt } from "../starlark/errors.js";
import { destinationOf, type Destination } from "./destination.js";
import { compare } from "./freshness.js";
import type { Snapshot } from "./snapshot.js";

// A project on a newer lucicfg may generate what our model does not. Its own history shows whether it does.

/**
 * Why lucifmt's outputs cannot be trusted for a newer project, or undefined if it generates the last commit that has
 * changed them just as that commit has them.
 */
export function whyUnproved(
  snapshot: Snapshot,
  entry: EntryPoint,
  { files }: Destination<unknown>,
  newer: Newer,
  derive = deriveAfresh,
): string | undefined {
  const doubt = (cause: string): string =>
    `${capitalized(newer.source)} names lucicfg ${newer.version} and lucifmt knows ${LUCICFG_VERSION}, so only lucicfg can tell: ${cause}.`;
  const real = (file: string): string =>
    path.join(snapshot.files.realPath(entry.root), path.relative(entry.root, file));
  const repository = snapshot.graph.ancestry.repositoryRoot(real(entry.root));
  const isInGit = repository !== undefined && gitDirectoryOf(repository) !== undefined;
  const commit = isInGit
    ? lastCommitOf(
        repository,
        files.map(([file]) => real(file)),
      )
    : undefined;
  if (repository === undefined || commit === undefined)
    return doubt("no commit has generated files on which lucifmt could try itself");
  const name = commit.slice(0, 12);
  let failure = "";
  // What could not be generated is not cached, since a missing package or blob may come.
  const trial = derive("proof", entry.file, JSON.stringify([commit, snapshot.options.packages]), () => {
    const then = snapshot.over(new CommitFiles(snapshot.files, repository, commit, real(entry.root)));
    const result = trialOn(then, { file: real(entry.file), root: real(entry.root) });
    if (typeof result !== "string") return result;
    failure = result;
    return undefined;
  });
  if (!trial)
    return doubt(`lucifmt cannot generate ${name}, the last commit that changed the generated files (${failure})`);
  if (trial.stale !== undefined)
    return doubt(
      `lucifmt does not generate ${trial.stale} as it is in ${name}, the last commit that changed the generated files`,
    );
  return trial.version === newer.version
    ? undefined
    : doubt(`the last commit that changed the generated files, ${name}, is from another version`);
}

interface Trial {
  /** A file that does not come out as it is. */
  readonly stale: string | undefined;
  /** The newer lucicfg that has made the files. */
  readonly version: string | undefined;
}

/** A string says why it cannot be made. */
function trialOn(snapshot: Snapshot, entry: EntryPoint): Trial | string {
  const run = snapshot.run(entry);
  const outcome = outcomeOf(run);
  const destination = run.outputs && !(run.outputs instanceof Doubt) && destinationOf(entry, run.outputs);
  if (!destination || !isWhole(outcome))
    return (outcome.refusal ?? outcome.gaps[0])?.message ?? "its outputs are not known";
  const {
    stale: [first],
    whyUnknown,
  } = compare(destination, entry.root, snapshot.graph.ancestry.files);

  return whyUnknown ?? { stale: first && relativePath(entry.root, first.file), version: run.script.newer?.version };
}
