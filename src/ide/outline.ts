import { addTo } from "../base/multimap.js";
import { nounOf } from "../lucicfg/graph/kinds.js";
import { targetNames } from "../syntax/scopes.js";
import { calledName } from "../syntax/shapes.js";
import type { Block, Expression, Name, Span } from "../syntax/tree.js";
import { ownStatements } from "../syntax/walk.js";
import type { DeclaredName } from "./declared-name.js";
import { type Declared, distinct } from "./declared.js";
import type { Document, Passage } from "./document.js";
import type { Workspace } from "./workspace.js";

export interface OutlineItem {
  readonly name: string;
  /** The part of a declared name that stands before its own, such as the bucket. */
  readonly prefix?: string;
  readonly kind: "function" | "variable" | "field" | "declared";
  readonly detail?: string;
  readonly whole: Passage;
  /** The part to select, inside the whole. */
  readonly head: Span;
  readonly children: readonly OutlineItem[];
}

/** The definitions of a file, and what its top-level calls declare, in the order of the text. */
export function outlineOf(document: Document, declared: readonly DeclaredName[]): OutlineItem[] {
  const declarations = distinct(
    declared.filter(({ whole }) => whole.file === document.file && whole.end <= document.source.text.length),
  ).map((each): OutlineItem => ({
    name: each.name,
    prefix: each.name.endsWith(each.shortName) ? each.name.slice(0, -each.shortName.length) : "",
    kind: "declared",
    detail: nounOf(each.rule),
    whole: document.place(each.whole),
    head: each.place,
    children: [],
  }));
  const all = [...definitionsIn(document, document.module.body, true), ...declarations];
  return all.filter(({ name }) => name.trim() !== "").sort((a, b) => a.whole.start - b.whole.start);
}

function definitionsIn(document: Document, block: Block, isTopLevel: boolean): OutlineItem[] {
  const item = (kind: OutlineItem["kind"], head: Name, whole: Span, children: readonly OutlineItem[]): OutlineItem[] =>
    head.name === "" ? [] : [{ name: head.name, kind, whole: document.place(whole), head, children }];
  const fieldsOf = (value: Expression): OutlineItem[] =>
    value.kind === "Call" && calledName(value) === "struct"
      ? value.args.flatMap((each) =>
          each.kind === "KeywordArgument" ? item("field", each.keyword, each, fieldsOf(each.value)) : [],
        )
      : [];
  return ownStatements(block).flatMap((statement) => {
    if (statement.kind === "Def")
      return item("function", statement.name, statement, definitionsIn(document, statement.body, false));
    if (statement.kind !== "Assignment" || statement.operator !== "=" || !isTopLevel) return [];
    return targetNames(statement.target).flatMap((name) =>
      item("variable", name, statement, fieldsOf(statement.value)),
    );
  });
}

const MAX_SYMBOLS = 1000;

/**
 * The items of some files that have the letters of a query in order, the closest first. Editors rank a name by how it
 * starts, so one that matches without its bucket is given without. The bucket is then its only detail: VS Code looks
 * for the later words of a query there, and would put every builder called "Linux ..." above "Linux Builder".
 */
export function symbolsMatching(
  workspace: Workspace,
  declared: Declared,
  files: readonly string[],
  query: string,
): OutlineItem[] {
  const wanted = query.toLowerCase();
  const hasLetters = (name: string): boolean => {
    let at = 0;
    return [...wanted].every((letter) => (at = name.indexOf(letter, at) + 1) > 0);
  };
  const byFile = new Map<string, DeclaredName[]>();
  for (const each of declared.all) addTo(byFile, each.place.file, each);
  const mayMatch = (file: string): boolean =>
    byFile.has(file) || hasLetters(workspace.source(file)?.text.toLowerCase() ?? "");
  const found = files
    .filter(mayMatch)
    .flatMap((file) => workspace.document(file) ?? [])
    .flatMap((document) => outlineOf(document, byFile.get(document.file) ?? []))
    .flatMap((item) => [item, ...item.children])
    .filter(({ name }) => hasLetters(name.toLowerCase()))
    .map((item) => {
      const { name, prefix = "" } = item;
      const short = name.slice(prefix.length);
      return hasLetters(short.toLowerCase())
        ? { ...item, name: short, detail: prefix.slice(0, -1) }
        : { ...item, detail: "" };
    });
  const rank = ({ name }: OutlineItem): number =>
    Number(name !== query) +
    Number(!name.toLowerCase().startsWith(wanted)) +
    Number(!name.toLowerCase().includes(wanted));
  return found.sort((a, b) => rank(a) - rank(b)).slice(0, MAX_SYMBOLS);
}
