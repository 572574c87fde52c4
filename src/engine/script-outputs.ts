import { memoize } from "../base/memo.js";
import { count } from "../base/wording.js";
import { isWithin } from "../files/paths.js";
import type { Freshness } from "../findings/outcome.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import type { EntryPoint } from "../lucicfg/script.js";
import { Doubt } from "../starlark/errors.js";
import { destinationOf, type Destination, type Redirection } from "./destination.js";
import type { Evaluation } from "./evaluation.js";
import { keptOutputsOf, knownFreshness, type KeptOutputs } from "./freshness.js";
import { whyUnproved } from "./proof.js";
import type { Snapshot, Surroundings } from "./snapshot.js";

/** The outputs of the entry scripts of one snapshot: where they go, and whether the disk has them. */
export class ScriptOutputs {
  /** Of the runs that have found something stale, which `--fix` may want to write. */
  private readonly stale = new Map<string, Destination>();

  /** The outputs that have been compared with this snapshot's own files. */
  private readonly compared = new Set<KeptOutputs>();

  /** @param rerun Evaluates a script again, whatever the store says. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly rerun: (entry: EntryPoint) => Evaluation,
    private readonly surroundings: Surroundings,
  ) {}

  /** What an evaluation keeps of a run's outputs, or why they cannot be compared. */
  keep(run: ScriptRun): KeptOutputs | string {
    const { entry } = run.script;
    const { ancestry } = this.snapshot.graph;
    const destination = destinationOfRun(run);
    if (typeof destination === "string") return destination;
    if (!isWithin(ancestry.top(entry.root), destination.directory)) return "`config_dir` lies outside the repository.";
    const kept = keptOutputsOf(destination, entry.root, ancestry.files);
    this.compared.add(kept);
    if (this.surroundings.willWrite && kept.compared.freshness.stale.length > 0)
      this.stale.set(entry.file, destination);
    return kept;
  }

  /** With the bytes of each file. A string says why they are not known. */
  destinationOf(entry: EntryPoint): Destination | string {
    return this.stale.get(entry.file) ?? destinationOfRun(this.snapshot.run(entry));
  }

  readonly freshnessOf = memoize(({ entry, outputs, outcome, newer }: Evaluation): Freshness => {
    const { snapshot } = this;
    const unknown = (whyUnknown: string, isUngenerated = false): Freshness => ({
      stale: [],
      preview: [],
      whyUnknown,
      isUngenerated,
    });
    if (outcome.ending === "skipped") return unknown("The script was skipped.");
    const isUsable = typeof outputs === "string" || (outputs && this.knownFreshness(outputs));
    const kept = isUsable ? outputs : this.rerun(entry).outputs;
    if (typeof kept !== "object") return unknown(kept ?? "");
    const freshness = this.knownFreshness(kept) ?? kept.compared.freshness;
    if (!newer || freshness.stale.length === 0) return freshness;
    const why = whyUnproved(snapshot, entry, kept.destination, newer, this.surroundings.results?.derive);
    const differing = `${count(freshness.stale.length, "file")} would change, through an edit or through the version.`;
    return why === undefined ? freshness : unknown(`${differing} ${why}`, freshness.isUngenerated);
  });

  private readonly knownFreshness = memoize((kept: KeptOutputs) =>
    this.compared.has(kept) ? kept.compared.freshness : knownFreshness(kept, this.snapshot.graph.ancestry.files),
  );
}

/** A string says why the outputs are not known. */
export function destinationOfRun({ script, outputs }: ScriptRun, redirection?: Redirection): Destination | string {
  if (outputs instanceof Doubt) return outputs.message;
  if (!outputs)
    return script.mistakes.hasRefused ? "lucicfg would fail on a mistake." : "The script was not fully evaluated.";
  return destinationOf(script.entry, outputs, redirection);
}
