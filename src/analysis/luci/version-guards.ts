import type { Span } from "../../syntax/tree.js";
import { leavesBlock } from "../control-flow.js";
import type { FileFacts } from "../file-facts.js";

/**
 * The code whose running depends on a test of `lucicfg.version()`, be it through variables or functions of the file.
 */
export function versionGuardsOf({ nodes, apiCalls, scopes }: FileFacts): Span[] {
  const tests: Span[] = apiCalls.filter(({ name }) => name === "lucicfg.version").map(({ call }) => call);
  if (tests.length === 0) return [];
  const holdsTest = ({ start, end }: Span): boolean => tests.some((test) => start <= test.start && test.end <= end);
  const bindings = scopes.all.flatMap((scope) => [...scope.bindings.values()]);
  for (const { sites, reads } of bindings)
    if (sites.some(({ owner }) => (owner.kind === "Assignment" || owner.kind === "Def") && holdsTest(owner)))
      tests.push(...reads.slice(0, 1000).map(({ name }) => name));
  return nodes.flatMap((node): Span[] => {
    if (node.kind === "Conditional") return holdsTest(node.condition) ? [node] : [];
    if (node.kind === "Binary")
      return ["and", "or"].includes(node.operator) && holdsTest(node.left) ? [node.right] : [];
    if (node.kind === "Comprehension") return node.clauses.some(holdsTest) ? [node] : [];
    if (node.kind !== "If" || !node.branches.some(({ condition }) => condition && holdsTest(condition))) return [];
    // After an early `return`, the rest of the function is guarded too.
    const leaves = node.branches.some(({ body }) => body.statements.some(leavesBlock));
    return [{ start: node.start, end: (leaves && scopes.around(node).node?.end) || node.end }];
  });
}
