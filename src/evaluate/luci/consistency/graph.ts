import { addTo, tally } from "../../../base/multimap.js";
import { quoted } from "../../../base/wording.js";
import { truthOf } from "../../values/compare.js";
import type { Declaration, Declarations } from "../declarations.js";
import type { FaultDetails } from "../invocation.js";
import { type Link, References } from "../references.js";

/** The declarations of an entry script that has ended, as the checks on a whole project see them. */
export class Graph {
  readonly references: References;
  readonly project: Declaration | undefined;
  private readonly byRule = new Map<string, Declaration[]>();
  private readonly listers = new Map<Declaration, Declaration[]>();

  /** @param isOpen Whether there may be more declarations than these. */
  constructor(
    readonly declarations: Declarations,
    readonly isOpen: boolean,
  ) {
    this.references = new References(declarations, isOpen);
    this.project = declarations.named("singleton").get("project");
    for (const declaration of declarations.all) {
      if (!declaration.isDuplicate) addTo(this.byRule, declaration.rule, declaration);
      for (const member of new Set(declaration.members)) addTo(this.listers, member, declaration);
    }
  }

  /** The declarations of some rules, in the order of their calls. */
  of(...rules: string[]): Declaration[] {
    return rules.flatMap((rule) => this.byRule.get(rule) ?? []).sort((a, b) => a.order - b.order);
  }

  /** The references that some parameters make, in any rule. */
  links(...parameters: string[]): Link[] {
    return this.references.all.filter(({ from, parameter }) => parameters.includes(parameter) && !from.isDuplicate);
  }

  /** Whether all that some parameters could refer to is known. */
  knowsAll(...parameters: string[]): boolean {
    return !this.isOpen && this.links(...parameters).every(({ target }) => target);
  }

  /** The declarations that list one among their members. */
  listing(member: Declaration): readonly Declaration[] {
    return this.listers.get(member) ?? [];
  }
}

export function inconsistent({ call }: Declaration, message: string, details?: FaultDetails): void {
  call.report("inconsistent-declarations", message, details);
}

export function isNone({ call }: Declaration, parameter: string): boolean {
  return call.get(parameter).type === "NoneType";
}

export function isSet({ call }: Declaration, parameter: string): boolean {
  return truthOf(call.get(parameter)) === true;
}

export interface Edge {
  readonly source: Declaration;
  readonly target: Declaration;
  /** The call with which the edge came to be. */
  readonly madeBy: Declaration;
}

/** Reports one cycle, if there is any, at the call that closes it. */
export function reportCycle(edges: readonly Edge[], verb: string): void {
  // What is left when nodes that nothing leads to are removed, again and again, has a cycle behind each node.
  const [leaving, arriving] = [new Map<Declaration, Edge[]>(), tally(edges.map(({ target }) => target))];
  for (const edge of edges) addTo(leaving, edge.source, edge);
  const removable = [...leaving.keys()].filter((node) => !arriving.has(node));
  for (const node of removable) {
    for (const { target } of leaving.get(node) ?? []) {
      arriving.set(target, (arriving.get(target) ?? 0) - 1);
      if (arriving.get(target) === 0) removable.push(target);
    }
  }
  const into = new Map(edges.filter(({ source }) => arriving.get(source)).map((edge) => [edge.target, edge]));
  const walked = new Set<Edge>();
  let [edge] = into.values();
  for (; edge && !walked.has(edge); edge = into.get(edge.source)) walked.add(edge);
  if (!edge) return;
  const cycle = [...walked].slice([...walked].indexOf(edge)).reverse();
  const closing = cycle.map(({ madeBy }) => madeBy).reduce((a, b) => (b.order > a.order ? b : a));
  const names = [edge.target, ...cycle.slice(0, 8).map(({ target }) => target)].map(({ name = "" }) => quoted(name));
  inconsistent(
    closing,
    `These ${verb} in a cycle: ${names.join(" -> ")}${cycle.length > 8 ? " -> ..." : ""}. Remove one of the links.`,
  );
}
