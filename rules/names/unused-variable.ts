import { type CheckedFile, defineCheck } from "../../src/lint/check.js";
import { hasMarker, ownComments } from "../../src/syntax/comments/comments.js";
import {
  type Binding,
  type BindingSite,
  isVariable,
  lookUp,
  type Scopes,
  targetNames,
} from "../../src/syntax/scopes.js";
import type { Node } from "../../src/syntax/tree.js";
import { hiddenName, UnusedFixes } from "./unused-fixes.js";

export const unusedVariable = defineCheck({
  name: "unused-variable",
  group: "lucicfg",
  default: "on",
  summary: "A local variable, a parameter, or a private global or function is never read.",
  why: "It is dead code, or a sign that the wrong name is used somewhere. A comment with `@unused` marks one that is wanted.",
  example: { bad: 'def pool(os):\n    name = "ci"\n    return os', good: "def pool(os):\n    return os" },
  fix: {
    safety: "unsafe",
    title: (name, inserted) =>
      inserted === "_" ? `Rename \`${name}\` to \`_${name}\`` : `Remove the unused \`${name}\``,
    does: "Removes the assignment or function but keeps a call, or puts `_` before a loop variable, or before a parameter that no caller can be naming.",
  },
  visit: (file) => ({
    done() {
      const { scopes } = file.facts;
      const candidates: Binding[] = [];
      for (const scope of scopes.all) {
        for (const binding of scope.bindings.values()) {
          const mayBeReported = binding.reads.length === 0 || file.hasDirectives;
          if (mayBeReported && isTracked(binding) && scope.node?.kind !== "Comprehension" && !isExempt(binding))
            candidates.push(binding);
        }
      }
      if (candidates.length > 0) report(file, unreadForLucicfg(scopes, candidates));
    },
  }),
});

function report(file: CheckedFile, unread: readonly Binding[]): void {
  const spansOf = ({ sites }: Binding): Node[] =>
    [sites.find((site) => site.isVariable)?.at, sites.find(({ owner }) => owner.kind === "Def")?.owner].filter(
      (node) => node !== undefined,
    );
  const unused = new Set(unread.filter((binding) => binding.reads.length === 0 && !isExtendedInPlace(file, binding)));
  const fixes = new UnusedFixes(
    file.facts,
    [...unused].filter((binding) => !spansOf(binding).some((span) => file.isSilenced(span))),
  );
  for (const binding of unread) {
    for (const span of spansOf(binding)) {
      if (unused.has(binding))
        file.report(span, messageFor(binding, span, hiddenName(file.facts, binding)), {
          unsafeFix: fixes.for(binding),
        });
      else file.markSuppressionsUsed(span);
    }
  }
}

function messageFor({ name, sites }: Binding, span: Node, hidden: string | undefined): string {
  if (span.kind === "Def") return `The function \`${name}\` is never used. Remove it, or mark it with \`# @unused\`.`;
  const kind = sites[0]?.owner.kind;
  if (kind === "Parameter")
    return `The parameter \`${name}\` is never used. Remove it, or ${hidden ? `rename it to \`${hidden}\`` : "mark it with `# @unused`"}.`;
  if (kind === "For")
    return `The loop variable \`${name}\` is never used. ${hidden ? `Rename it to \`${hidden}\`` : "Give it a free name that starts with `_`"}.`;
  return `\`${name}\` is assigned but never read. Remove it, or mark it with \`# @unused\`.`;
}

/** lucicfg's linter knows variables and functions, and gives a lambda no scope. */
function isTracked(binding: Binding): boolean {
  return isVariable(binding) || binding.sites.some(({ owner }) => owner.kind === "Def");
}

/** lucicfg resolves a name from where it stands in the text, even in a default value or a first iterable. */
function unreadForLucicfg(scopes: Scopes, candidates: readonly Binding[]): Binding[] {
  const names = new Set(candidates.map(({ name }) => name));
  const read = new Set<Binding | undefined>();
  for (const { name, within } of scopes.mentions)
    if (names.has(name.name)) read.add(lookUp(within, name.name, isTracked));
  return candidates.filter((binding) => !read.has(binding));
}

function isExempt({ name, scope, sites }: Binding): boolean {
  const isPrivate = name.startsWith("_");
  const isMarked = (node: Node): boolean => hasMarker(ownComments(node), "@unused");
  if (!scope.node && !isPrivate) return true;
  if (sites.some(({ owner }) => owner.kind === "Def" && isMarked(owner))) return true;
  const first = sites.find((site) => site.isVariable)?.owner;
  if (first?.kind === "Parameter") return isPrivate || isMarked(first);
  if (first?.kind !== "Assignment") return first !== undefined && isPrivate;
  return isMarked(first) || (isPrivate && targetNames(first.target).some((other) => !other.name.startsWith("_")));
}

/** `out += [x]` changes the caller's list. */
function isExtendedInPlace({ facts }: CheckedFile, { sites }: Binding): boolean {
  const extendsIt = ({ owner }: BindingSite): boolean =>
    owner.kind === "Assignment" &&
    ["+= list", "|= dict"].includes(`${owner.operator} ${facts.types.of(owner.value)?.name}`);
  return sites[0]?.owner.kind === "Parameter" && sites.some(extendsIt);
}
