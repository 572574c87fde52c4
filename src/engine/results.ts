// Results that outlive a snapshot, each with what it depends on. All of it is plain data.
import { type Links, linksOf } from "../analysis/modules/module-graph.js";
import type { Derive } from "../base/derive.js";
import { digest } from "../base/digest.js";
import { memoize } from "../base/memo.js";
import type { FileConfig } from "../config/planner.js";
import type { CheckedText } from "../findings/detail.js";
import type { Finding } from "../findings/finding.js";
import type { EntryPoint } from "../lucicfg/script.js";
import type { Evaluation } from "./evaluation.js";
import { answerTo, type Askable, type Lookup, type Lookups } from "./lookups.js";
import type { Task } from "./snapshot.js";

interface Dependent {
  readonly lookups: readonly Lookup[];
  /** A digest of what the lookups gave. */
  readonly fingerprint: string;
}

export interface StoredFile extends Dependent {
  /** The digest of the file's content. */
  readonly content: string;
  readonly links: Links;
  readonly findings: readonly Finding[];
}

/** A file, and the digests of its content and of its code. */
type StoredModule = readonly [file: string, content: string, code: string];

export interface StoredScript extends Dependent {
  readonly evaluation: Evaluation;
  /** The files of which only the code matters, since the result has no place in them. Their comments may change. */
  readonly modules: readonly StoredModule[];
}

/** The latest result for each path. A `Map` is one. */
export interface Shelf<Item> {
  get(file: string): Item | undefined;
  set(file: string, item: Item): unknown;
}

/** They serve only snapshots with the same options. */
export interface Results {
  readonly files: Shelf<StoredFile>;
  readonly scripts: Shelf<StoredScript>;
  readonly derive?: Derive | undefined;
}

export class MemoryResults implements Results {
  readonly files = new Map<string, StoredFile>();
  readonly scripts = new Map<string, StoredScript>();
}

/** Puts the results of one snapshot into a store, and gives back those that still hold for it. */
export class ValidResults {
  private readonly answers = new Map<string, string>();

  constructor(
    private readonly results: Results,
    private readonly project: Askable,
  ) {}

  findingsOf({ file, config }: Task): readonly Finding[] | undefined {
    const stored = this.ofSameContent(file);
    return stored && stored.fingerprint === this.fingerprintOf(stored.lookups, config) ? stored.findings : undefined;
  }

  /** Spares the graph from parsing an unchanged file to learn what it loads. */
  linksOf(file: string): Links | undefined {
    return this.ofSameContent(file)?.links;
  }

  keepFile({ file, config }: Task, { source, module, findings }: CheckedText, { all: lookups }: Lookups): void {
    const content = this.project.graph.digestOf(file);
    const fingerprint = this.fingerprintOf(lookups, config);
    this.results.files.set(file, { content, links: linksOf(source, module), findings, lookups, fingerprint });
  }

  evaluationOf({ file, root }: EntryPoint): Evaluation | undefined {
    const { graph } = this.project;
    const stored = this.results.scripts.get(file);
    if (stored?.evaluation.entry.root !== root) return undefined;
    const changed = stored.modules.filter(([module, content]) => content !== graph.digestOf(module));
    if (changed.some(([module, , code]) => code !== this.codeDigestOf(module))) return undefined;
    if (stored.fingerprint !== this.fingerprintOf(stored.lookups)) return undefined;
    const modules = stored.modules.map(([module, , code]): StoredModule => [module, graph.digestOf(module), code]);
    if (changed.length > 0) this.results.scripts.set(file, { ...stored, modules });
    return stored.evaluation;
  }

  /** @param hasPlacesEverywhere Whether an edit to any comment makes it wrong. */
  keepScript(evaluation: Evaluation, { all }: Lookups, hasPlacesEverywhere: boolean): void {
    const { entry, reached, findings, outcome } = evaluation;
    const places = [...findings, ...outcome.gaps].flatMap((each) => [
      each,
      each.failsAt?.code,
      ...(each.related ?? []),
    ]);
    const placed = new Set(places.map((each) => each?.file));
    const onlyCode = new Set(hasPlacesEverywhere ? [] : [entry.file, ...reached].filter((each) => !placed.has(each)));
    const lookups = all.map((lookup): Lookup => {
      const [kind, file = ""] = lookup;
      return kind === "code" && onlyCode.has(file) ? ["isRemote", file] : lookup;
    });
    const { graph } = this.project;
    const modules = [...onlyCode].map((each): StoredModule => [each, graph.digestOf(each), this.codeDigestOf(each)]);
    this.results.scripts.set(entry.file, { evaluation, modules, lookups, fingerprint: this.fingerprintOf(lookups) });
  }

  private ofSameContent(file: string): StoredFile | undefined {
    const stored = this.results.files.get(file);
    return stored && stored.content === this.project.graph.digestOf(file) ? stored : undefined;
  }

  private codeDigestOf(file: string): string {
    const { graph } = this.project;
    return graph.file(file)?.codeDigest ?? graph.digestOf(file);
  }

  private fingerprintOf(lookups: readonly Lookup[], config?: FileConfig): string {
    return digest([config && this.textOf(config), ...lookups.map((lookup) => this.answerTo(lookup))].join("\n"));
  }

  private readonly textOf = memoize((config: FileConfig) => JSON.stringify(config));

  private answerTo(lookup: Lookup): string {
    const key = lookup.join("\0");
    const answer = this.answers.get(key) ?? answerTo(lookup, this.project);
    this.answers.set(key, answer);
    return answer;
  }
}
