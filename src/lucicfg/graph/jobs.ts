// What LUCI Scheduler gets a job for.

import { tally } from "../../base/multimap.js";
import { notModelled, type Doubt } from "../../starlark/errors.js";
import { textIn, TRUE } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { isSet } from "../parts.js";
import { triggeredBy } from "./builders.js";
import type { ClosedGraph } from "./closed-graph.js";
import type { Graph } from "./graph.js";
import { KINDS } from "./kinds.js";
import type { DeclaredNode } from "./node.js";

export interface Trigger {
  /** A builder or a poller. */
  readonly source: DeclaredNode;
  readonly target: DeclaredNode;
}

/** The builders of the project itself. */
export function ownBuilders(graph: Graph | ClosedGraph): DeclaredNode[] {
  return graph.ofKind(KINDS.BUILDER).filter(({ key }) => textIn(key.path[0]?.id) === "");
}

/** Why there may be triggers that are not seen. */
export function doubtOnTriggers(graph: ClosedGraph): Doubt | undefined {
  return graph.doubtOnEdges(KINDS.TRIGGERER, KINDS.BUILDER_REF);
}

export class Jobs {
  readonly triggers: readonly Trigger[];
  /** The pollers, and the builders that are triggered or scheduled, in the order of their declaration. */
  readonly all: readonly DeclaredNode[];
  /** Why there may be more, or why their ids are not known. */
  readonly doubt: Doubt | undefined;
  private readonly namesakes: ReadonlyMap<string | undefined, number>;

  /** An ambiguous name in a trigger is reported. */
  constructor(graph: ClosedGraph) {
    const all = graph.ofKind(KINDS.BUILDER, KINDS.GITILES_POLLER);
    const sources = all.filter(({ declaration }) => declaration.rule);
    const isHandMade = (node: DeclaredNode): boolean =>
      !node.declaration.rule && graph.parentsOf(node, KINDS.BUCKET).length > 0;
    this.triggers = sources.flatMap((source) => triggeredBy(graph, source).map((target) => ({ source, target })));
    const triggered = new Set(this.triggers.map(({ target }) => target));
    const timing = (node: DeclaredNode): Value[] =>
      node.kind === KINDS.BUILDER ? [node.prop("schedule"), node.prop("triggering_policy")] : [TRUE];
    this.all = sources.filter((node) => triggered.has(node) || timing(node).some(isSet));
    const unknown = sources.flatMap(timing).find((value) => value.type === "unknown");
    this.doubt = doubtOnTriggers(graph) ?? unknown?.doubt ?? sources.find(({ key }) => key.doubt)?.key.doubt;
    if (all.some(isHandMade))
      this.doubt ??= notModelled("the jobs of a builder or poller that no rule of luci has made");
    this.namesakes = tally(this.all.map(({ key }) => textIn(key.id)));
  }

  /** The name, or if several jobs share that, `BUCKET-NAME`. */
  idOf({ key, name }: DeclaredNode): string {
    const short = textIn(key.id) ?? "";
    return this.namesakes.get(short) === 1 ? short : name.replace("/", "-");
  }
}
