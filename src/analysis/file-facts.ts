import path from "node:path";
import { memoizeWeakly } from "../base/memo.js";
import { countBelow } from "../base/order.js";
import { isPackageFile } from "../lucicfg/package/manifest.js";
import { type Scopes, scopesOf } from "../syntax/scopes.js";
import type { Source } from "../syntax/text/source.js";
import type { Call, Comment, Def, Module, Node, Span } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { type FunctionDocstring, readDocstring } from "./docstrings.js";
import { type ApiCall, apiCallsOf } from "./luci/api-calls.js";
import { type ArgumentFault, argumentFaultsOf } from "./luci/argument-faults.js";
import { versionGuardsOf } from "./luci/version-guards.js";
import type { Environment, Project } from "./modules/project.js";
import { type Reference, referencesOf } from "./modules/references.js";
import { Types } from "./types.js";
import { Values } from "./values.js";

/** Where a file lives. */
export interface Place {
  /** Absolute. */
  readonly path: string;
  /** The directory whose configuration applies. */
  readonly root: string;
  /** Predeclared names beyond those of lucicfg. */
  readonly globals: readonly string[];
  readonly project: Project;
}

/** Evaluation checks a file too, before it runs it. */
const nodesOf = memoizeWeakly((module: Module): readonly Node[] => {
  const nodes: Node[] = [];
  walk(module.body.entries, (node) => nodes.push(node));
  return nodes;
});

/** What checks know about one file. Each fact is worked out when it is first asked for, and only once. */
export class FileFacts {
  /** Every node, parents first and in source order. */
  readonly nodes: readonly Node[];
  private readonly docstrings = new Map<Def, FunctionDocstring | undefined>();
  private readonly known: {
    scopes?: Scopes;
    types?: Types;
    values?: Values;
    environment?: Environment;
    references?: readonly Reference[];
    apiCalls?: readonly ApiCall[];
    apiCallsByNode?: ReadonlyMap<Call, ApiCall>;
    argumentFaults?: readonly ArgumentFault[];
    spellings?: ReadonlySet<string>;
    versionGuards?: readonly Span[];
    commentStarts?: readonly number[];
  } = {};

  constructor(
    readonly place: Place,
    readonly source: Source,
    readonly module: Module,
  ) {
    this.nodes = nodesOf(module);
  }

  get directory(): string {
    return path.dirname(this.place.path);
  }

  get isPackageFile(): boolean {
    return isPackageFile(this.place.path);
  }

  get scopes(): Scopes {
    return (this.known.scopes ??= scopesOf(this.module));
  }

  get types(): Types {
    return (this.known.types ??= new Types(this.module, this.nodes, this.scopes));
  }

  get values(): Values {
    return (this.known.values ??= new Values(this));
  }

  /** Every identifier in the file, whatever it means. */
  get spellings(): ReadonlySet<string> {
    return (this.known.spellings ??= new Set(this.nodes.flatMap((node) => (node.kind === "Name" ? [node.name] : []))));
  }

  get environment(): Environment {
    return (this.known.environment ??= this.place.project.environment(this.directory));
  }

  /** The loads and execs whose target can be looked up. */
  get references(): readonly Reference[] {
    return (this.known.references ??= referencesOf(this));
  }

  get apiCalls(): readonly ApiCall[] {
    return (this.known.apiCalls ??= apiCallsOf(this));
  }

  /** What is wrong with the arguments of those calls, as far as they are written out. */
  get argumentFaults(): readonly ArgumentFault[] {
    return (this.known.argumentFaults ??= argumentFaultsOf(this));
  }

  apiCallAt(node: Call): ApiCall | undefined {
    return (this.known.apiCallsByNode ??= new Map(this.apiCalls.map((each) => [each.call, each]))).get(node);
  }

  /** Whether code runs only with some versions of lucicfg, since it depends on a test of `lucicfg.version()`. */
  isGuardedByVersion({ start }: Span): boolean {
    return (this.known.versionGuards ??= versionGuardsOf(this)).some(
      (guard) => guard.start <= start && start < guard.end,
    );
  }

  docstring(def: Def): FunctionDocstring | undefined {
    if (!this.docstrings.has(def)) this.docstrings.set(def, readDocstring(def, this.source));
    return this.docstrings.get(def);
  }

  commentsIn({ start, end }: Span): readonly Comment[] {
    const starts = (this.known.commentStarts ??= this.module.comments.map((comment) => comment.start));
    return this.module.comments.slice(countBelow(starts, start), countBelow(starts, end));
  }
}

/** Whether lucicfg runs the file. Other tools use `.star` too, with other names and other rules for loads. */
export function isLucicfgModule(facts: Pick<FileFacts, "environment">): boolean {
  return facts.environment.isLucicfg;
}

/** Whether lucicfg runs the file, and the project uses no newer version than our API facts describe. */
export function hasKnownApi(facts: Pick<FileFacts, "environment">): boolean {
  return facts.environment.isLucicfg && !facts.environment.newer;
}
