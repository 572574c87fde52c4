// Edges to nodes that nothing declares.
import { memoize } from "../../base/memo.js";
import { quoted } from "../../base/wording.js";
import { type Hint, type MistakeDetails, suggesting } from "../../starlark/errors.js";
import { sourceOf, textOf } from "../../starlark/values/make.js";
import type { ClosedGraph } from "./closed-graph.js";
import { KINDS, nounOf, ONLY } from "./kinds.js";
import type { Edge, Key } from "./node.js";

/**
 * Where a finding about one end of an edge goes. For luci's rules that is the name if it is a literal. A project's own
 * library often takes a name apart, so there it is also the literal that the name was cut from.
 */
export function atName(key: Key, { madeBy, title }: Pick<Edge, "madeBy" | "title">): MistakeDetails {
  const { written } = key;
  if (madeBy !== "project" || written.type !== "string") return { culprit: written, parameter: title || undefined };
  return { culprit: { ...written, origin: sourceOf(written) } };
}

export function reportDanglingEdges(graph: ClosedGraph): void {
  const hintFor = hints(graph);
  for (const edge of graph.edges) {
    for (const key of edge.madeBy === "implied" ? [] : [edge.parent, edge.child]) {
      if (key.node.declaration) continue;
      const doubt = graph.doubtOnAbsence(key.node);
      if (doubt) graph.thread.noteGap(doubt, edge.trace);
      else
        graph.thread.report(describe(key), edge.trace, {
          category: "unknown-reference",
          hint: hintFor(key),
          ...atName(key, edge),
        });
    }
  }
}

function describe(key: Key): string {
  const name = textOf(key.name);
  if (name === ONLY) return `This needs a \`${key.kind}\`, but nothing declares one.`;
  if (key.kind === KINDS.BUILDER_REF && /^[^/]+:[^/]*$/.test(name))
    return `${quoted(name)} needs its bucket. Write \`${name.replace(":", ":BUCKET/")}\`.`;
  return `No ${textOf(nounOf(key.kind))} is called ${quoted(name)}.`;
}

/** The kinds whose names are easily mixed up. */
const NEIGHBOURS: readonly (readonly string[])[] = [
  [KINDS.BUILDER_REF, KINDS.TRIGGERER],
  [KINDS.LIST_VIEW, KINDS.CONSOLE_VIEW, KINDS.EXTERNAL_CONSOLE_VIEW],
];

function hints(graph: ClosedGraph): (key: Key) => Hint {
  const namesOf = memoize((kind: string) => new Map(graph.ofKind(kind).map((node) => [node.name, node])));
  return (key) => (budget) => {
    const name = textOf(key.name);
    if (name === ONLY || (key.kind === KINDS.BUILDER_REF && name.includes(":"))) return "";
    const otherKinds = NEIGHBOURS.find((kinds) => kinds.includes(key.kind)) ?? [];
    const namesake = otherKinds.flatMap((kind) => namesOf(kind).get(name) ?? [])[0];
    if (namesake) return ` That is the name of ${namesake.title}.`;
    const names = [...namesOf(key.kind).keys()];
    const last = (each: string): string => each.slice(each.indexOf("/") + 1);
    const elsewhere = names.find((each) => each.includes("/") && last(each) === last(name));
    if (elsewhere !== undefined) return ` Did you mean \`${elsewhere}\`?`;
    const alike = (): string[] => names.filter((each) => each.includes("/") === name.includes("/"));
    return suggesting(name, alike, " Declare it, or remove this reference.")(budget);
  };
}
