import { type FileFacts, isLucicfgModule } from "../../src/analysis/file-facts.js";
import { isPlainAssignment } from "../../src/syntax/scopes.js";
import type { Edit } from "../../src/findings/finding.js";
import { defineCheck } from "../../src/lint/check.js";
import { removeCode, removeStatement, replace } from "../../src/lint/edits.js";
import { hasMarker, ownComments } from "../../src/syntax/comments/comments.js";
import { isProtoLoad, localName, localNameSpan, topLevelLoads } from "../../src/syntax/shapes.js";
import { stringValue } from "../../src/syntax/strings.js";
import type { Load, LoadItem, Node } from "../../src/syntax/tree.js";

export const load = defineCheck({
  name: "load",
  group: "lucicfg",
  default: "on",
  summary: "A loaded name is never used, or is loaded twice.",
  why: "It suggests a dependency that is not there. A comment with `@unused` marks one that is wanted.",
  example: { bad: 'load("//lib.star", "ci", "cq")\n\nci()', good: 'load("//lib.star", "ci")\n\nci()' },
  fix: {
    safety: "both",
    title: (name) => `Remove the unused load of \`${name}\``,
    does: "Safe: drops the item if the statement keeps another. Unsafe: drops an item with its comments, or the whole statement, so that the module may no longer run.",
  },
  visit: (file) => ({
    done() {
      const { facts } = file;
      const origins = new Map<string, string>();
      let spellings: ReadonlySet<string> | undefined;
      const isUsed = (name: string): boolean =>
        !!facts.scopes.file.bindings.get(name)?.reads.length || (spellings ??= usedSpellings(facts)).has(name);

      const lastProtoLoad = topLevelLoads(facts.module).findLast(isProtoLoad)?.start ?? 0;
      for (const statement of topLevelLoads(facts.module)) {
        const faults: { item: LoadItem; index: number; message: string; canGo: boolean }[] = [];
        statement.items.forEach((item, index) => {
          const name = localName(item);
          const origin = `${stringValue(statement.module)}\0${stringValue(item.symbol)}`;
          const earlier = origins.get(name);
          origins.set(name, earlier ?? origin);
          if (earlier !== undefined) {
            faults.push({
              item,
              index,
              message: `\`${name}\` is already loaded. Remove this one or give it another name.`,
              canGo: earlier === origin,
            });
          } else if (!isUsed(name) && !hasMarker([...ownComments(statement), ...ownComments(item)], "@unused")) {
            faults.push({
              item,
              index,
              message: `\`${name}\` is loaded but never used. Remove it, or mark it with \`# @unused\`.`,
              canGo: true,
            });
          }
        });
        const allGo =
          faults.filter(({ item, canGo }) => canGo && !file.isSilenced(localNameSpan(item))).length ===
          statement.items.length;
        // Loading a module may be what registers the protos that a later statement loads.
        const removal = allGo && statement.start >= lastProtoLoad ? removeStatement(facts, statement) : undefined;
        for (const { item, index, message, canGo } of faults) {
          const edits = allGo ? removal : canGo ? removeItem(facts, statement, item, index) : undefined;
          const isSafe = !allGo && !item.comments && !mayExportLoads(facts);
          file.report(localNameSpan(item), message, isSafe ? { safeFix: edits } : { unsafeFix: edits });
        }
      }
    },
  }),
});

/** lucicfg ignores scopes here: any identifier counts as a use, apart from these few places. */
function usedSpellings({ nodes }: FileFacts): Set<string> {
  const used = new Set<string>();
  const ignored = new Set<Node | undefined>();
  for (const node of nodes) {
    if (node.kind === "Name" && !ignored.delete(node)) used.add(node.name);
    else if (node.kind === "KeywordArgument") ignored.add(node.keyword);
    else if (node.kind === "Assignment" && isPlainAssignment(node)) ignored.add(node.target);
    else if (node.kind === "LoadItem") ignored.add(node.alias);
    else if (node.kind === "Def" || (node.kind === "Parameter" && node.defaultValue && !node.annotation))
      ignored.add(node.name);
  }
  return used;
}

/** In some dialects of Starlark, other files can load what a file has only loaded. */
function mayExportLoads(facts: FileFacts): boolean {
  return !/\.(?:star|bzl)$|<stdin>$/.test(facts.place.path) && !isLucicfgModule(facts);
}

const NEXT_COMMA = /(?:\s|#.*\n)*,/y;

/** The item's own comments go with it. Left behind, they would seem to be about another item. */
function removeItem(facts: FileFacts, statement: Load, item: LoadItem, index: number): Edit[] {
  const withCommaBefore = { start: (statement.items[index - 1] ?? statement.module).end, end: item.end };
  if (!item.comments && facts.commentsIn(withCommaBefore).length === 0) return replace(withCommaBefore, "");
  NEXT_COMMA.lastIndex = item.end;
  const end = NEXT_COMMA.test(facts.source.text) ? NEXT_COMMA.lastIndex : undefined;
  const comments = ownComments(item).flatMap((comment) => replace(comment, ""));
  return [...comments, ...removeCode(facts, item), ...(end === undefined ? [] : replace({ start: end - 1, end }, ""))];
}
