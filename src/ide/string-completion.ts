// Completion between quotes: paths, the symbols of a module, and declared names.
import { tally } from "../base/multimap.js";
import { KINDS, nounOf } from "../lucicfg/graph/kinds.js";
import { partsOfName } from "../lucicfg/graph/luci-keys.js";
import { STDLIB, stdlibExports } from "../lucicfg/internal/stdlib.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { calledName, contentSpan } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { KeywordArgument, Load, Node, StringLiteral } from "../syntax/tree.js";
import type { Declared } from "./declared.js";
import type { Document } from "./document.js";
import { exportsOf, type Names } from "./names.js";
import { isPath } from "./navigation.js";
import { parameterFactsOf } from "./predeclared.js";
import type { DeclaredName } from "./project-check/run-index.js";
import { slotFor, slotsOf } from "./slots.js";
import { type Completions, type Suggested, suggestionFor } from "./suggestion.js";
import type { Workspace } from "./workspace.js";

export function completionsInString(
  names: Names,
  document: Document,
  literal: StringLiteral,
  offset: number,
): Completions {
  const { start, end } = contentSpan(literal);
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
  const items =
    load?.kind === "Load"
      ? symbolsOf(names, document, load, literal)
      : declaredNames(names.declared, kindsFor(names, document, literal));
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

/**
 * The kinds of node that a string must name: from the API's schema, or else from what evaluation saw under this
 * keyword.
 */
function kindsFor(names: Names, document: Document, literal: StringLiteral): string[] {
  const targets = targetsOf(names, document, literal);
  const argument = document.pathTo(literal.start + 1).findLast((node) => node.kind === "KeywordArgument");
  if (targets.length > 0 || !argument || argument.keyword.name === "name") return targets;
  const expected = names.declared.kindsExpectedBy(argument.keyword.name);
  return expected.length === 0 && mayNameUnseen(names, document, argument) ? [""] : expected;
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

/**
 * The kinds of node that a value must name, by the parameters of the API that it is passed to, also through wrappers.
 */
function targetsOf(names: Names, document: Document, value: Node, visited = new Set<Node>()): string[] {
  const parent = document.parentOf(value);
  if (!parent || visited.has(value) || visited.size > 500) return [];
  visited.add(value);
  const passesOn =
    ["List", "Tuple", "Parenthesized", "Conditional", "KeywordArgument"].includes(parent.kind) ||
    (parent.kind === "Binary" && parent.operator === "or");
  if (passesOn) return targetsOf(names, document, parent, visited);
  const argument = parent.kind === "Call" ? parent.args.find((each) => each === value) : undefined;
  if (parent.kind !== "Call" || !argument) return [];
  const entity = slotFor(slotsOf(names, names.meaningOf(document, parent.callee)), parent, argument)?.entity;
  if (entity?.kind === "variable")
    return entity.binding.reads.flatMap(({ name }) => targetsOf(names, entity.document, name, visited));
  return entity ? [...(parameterFactsOf(entity)?.type.refersTo ?? [])] : [];
}

/** The kinds of declaration that a kind of name stands for, if that is not the kind itself. */
const NAMED_BY: ReadonlyMap<string, readonly string[]> = new Map([
  [KINDS.BUILDER_REF, [KINDS.BUILDER]],
  [KINDS.TRIGGERER, [KINDS.BUILDER, KINDS.GITILES_POLLER]],
  [KINDS.REALM, [KINDS.REALM, KINDS.BUCKET]],
]);

/** A builder is offered with its bucket, and also without where that is not ambiguous. */
function declaredNames(declared: Declared, targets: readonly string[]): Suggested[] {
  const kinds = targets.flatMap((kind) => NAMED_BY.get(kind) ?? kind);
  const fits = ({ kind }: DeclaredName): boolean =>
    kinds.includes(kind) || (kind === "" && kinds.includes(KINDS.BUILDER));
  const fitting = [...new Map(declared.all.filter(fits).map((each) => [each.name, each])).values()];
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
