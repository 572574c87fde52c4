// Completion between quotes: paths, the symbols of a module, and declared names.
import { tally } from "../base/multimap.js";
import { KINDS, nounOf } from "../lucicfg/graph/kinds.js";
import { partsOfName } from "../lucicfg/graph/luci-keys.js";
import { STDLIB, stdlibExports } from "../lucicfg/internal/stdlib.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { calledName, contentSpan } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { KeywordArgument, Load, StringLiteral } from "../syntax/tree.js";
import type { DeclaredName } from "./declared-name.js";
import type { Document } from "./document.js";
import { exportsOf, type Names } from "./names.js";
import { passingsIn } from "./passings.js";
import { roleOf } from "./roles.js";
import { isPath } from "./strings.js";
import { type Completions, type Suggested, suggestionFor } from "./suggestion.js";
import type { Workspace } from "./workspace.js";

export function completionsInString(
  names: Names,
  document: Document,
  literal: StringLiteral,
  offset: number,
): Completions {
  const { start, end } = contentSpan(literal);
  // No name or path spans lines, and neither may the range of a completion.
  if (offset > document.source.lineEnd(literal.line))
    return { start: offset, end: offset, replaceEnd: offset, items: [] };
  const replaceEnd = Math.max(offset, Math.min(end, document.source.lineEnd(literal.line)));
  const typed = document.textOf({ start, end: offset });
  const parent = document.parentOf(literal);
  if (isPath(document, literal)) {
    const directory = typed.slice(0, typed.lastIndexOf("/") + 1);
    const isModule =
      parent?.kind === "Load" || (!!parent && calledName(parent) === "exec") || stringValue(literal).endsWith(".star");
    return {
      start: start + directory.length,
      end: offset,
      replaceEnd: offset + Math.max(0, `${document.textOf({ start: offset, end: replaceEnd })}/`.indexOf("/")),
      items: pathsIn(names.workspace, document, directory, isModule),
    };
  }
  const load = parent && document.parentOf(parent);
  const items = load?.kind === "Load" ? symbolsOf(names, document, load, literal) : valuesFor(names, document, literal);
  return { start, end: offset, replaceEnd, items };
}

function pathsIn(workspace: Workspace, document: Document, directory: string, isModule: boolean): Suggested[] {
  if (directory.startsWith("@stdlib//")) {
    const prefix = directory.slice("@stdlib//".length);
    const below = [...STDLIB.keys()].filter((each) => each.startsWith(prefix));
    return below.map((each) => ({ label: each.slice(prefix.length), kind: "file" }));
  }
  return [...workspace.entriesOf(document, directory)].flatMap(([name, kind]): Suggested[] => {
    if (name.startsWith(".") || name === PACKAGE_FILE) return [];
    if (kind === "directory") return [{ label: `${name}/`, kind }];
    return !isModule || name.endsWith(".star") ? [{ label: name, kind: "file" }] : [];
  });
}

function symbolsOf(names: Names, document: Document, load: Load, own: StringLiteral): Suggested[] {
  const other = names.workspace.loaded(document, load.module);
  const ofStdlib = stdlibExports(stringValue(load.module).replace("@stdlib//", "")) ?? [];
  const items = other
    ? exportsOf(other).map((each) => suggestionFor(names, each.binding.name, each))
    : ofStdlib.map((label): Suggested => ({ label, kind: "variable" }));
  const taken = load.items.filter(({ symbol }) => symbol !== own).map(({ symbol }) => stringValue(symbol));
  return items.filter(({ label }) => !label.startsWith("_") && !taken.includes(label));
}

/** What is expected where a string is passed: one of a few words, or a declared name. */
function valuesFor(names: Names, document: Document, literal: StringLiteral): Suggested[] {
  const role = roleOf(names, document, literal);
  const { choices, isKnown } = role;
  const refersTo =
    role.refersTo.length + role.declares.length > 0 ? role.refersTo : seenUnderKeyword(names, document, literal);
  if (choices.length > 0) return [...new Set(choices)].map((label) => ({ label, kind: "declared" }));
  const { all } = names.declared;
  const mayBeBuilder = (kinds: readonly string[]): boolean => kinds.length === 0 && refersTo.includes(KINDS.BUILDER);
  if (refersTo.length > 0)
    return declaredNames(
      all.filter(({ kinds }) => mayBeBuilder(kinds) || kinds.some((kind) => refersTo.includes(kind))),
    );
  const argument = document.pathTo(literal.start + 1).findLast((node) => node.kind === "KeywordArgument");
  const mayName = !isKnown && argument && argument.keyword.name !== "name" && mayNameUnseen(names, document, argument);
  // Most names that are referred to are those of builders.
  const guessed = all.filter(({ isGuessed }) => isGuessed).sort((a, b) => Number(!a.bucket) - Number(!b.bucket));
  return mayName ? declaredNames(guessed) : [];
}

/** The kinds of node that the same keyword was seen to name in calls of other functions. */
function seenUnderKeyword({ declared }: Names, document: Document, literal: StringLiteral): string[] {
  const { label, part } = passingsIn(document.module).get(literal.start) ?? {};
  const all = typeof label === "string" && label !== "name" ? declared.positions.flatMap(([, each]) => each) : [];
  return all.flatMap((each) => (each.label === label && each.part === part ? each.refersTo : []));
}

/**
 * A guess for code that was not evaluated: whether this keyword has a declared name elsewhere in the file, or the
 * string is in a list for an unknown function.
 */
function mayNameUnseen(names: Names, document: Document, argument: KeywordArgument): boolean {
  const { declared } = names;
  const call = document.parentOf(argument);
  if (declared.isWhole || call?.kind !== "Call") return false;
  if (argument.value.kind === "List" && names.calleesOf(document, call).length === 0) return true;
  const known = new Set(declared.all.map(({ shortName }) => shortName));
  return document.nodes
    .flatMap((node) =>
      node.kind === "KeywordArgument" && node.keyword.name === argument.keyword.name ? node.value : [],
    )
    .flatMap((value) => (value.kind === "List" ? value.elements : value))
    .some((each) => each.kind === "String" && known.has(partsOfName(stringValue(each)).name));
}

/** A builder is offered with its bucket, and also without where that is not ambiguous. */
function declaredNames(declared: readonly DeclaredName[]): Suggested[] {
  const fitting = [...new Map(declared.map((each) => [each.name, each])).values()];
  const counts = tally(fitting.map(({ shortName }) => shortName));
  const short = fitting.filter((each) => each.shortName !== each.name && counts.get(each.shortName) === 1);
  return [
    ...short.map((each): Suggested => ({
      label: each.shortName,
      kind: "declared",
      detail: `${nounOf(each.rule)} ${each.name}`,
    })),
    ...fitting.map((each): Suggested => ({ label: each.name, kind: "declared", detail: nounOf(each.rule) })),
  ];
}
