// Renaming must keep what the project means, so it is refused wherever that is in doubt.
import path from "node:path";
import { quoted } from "../base/wording.js";
import { parseIfValid } from "../syntax/parse/parse.js";
import { RESERVED_WORDS } from "../syntax/reserved-words.js";
import { lookUp, type Scope } from "../syntax/scopes.js";
import { calledName, keywordArgument } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import { Source } from "../syntax/text/source.js";
import type { Node, Span } from "../syntax/tree.js";
import { docstringEntryOf } from "./docstring-entry.js";
import type { Document, Occurrence, Passage } from "./document.js";
import { definitionOf, type Field, type Names, type Variable } from "./names.js";
import { nameOf, parameterOf, type Use, usesOf } from "./navigation.js";
import { keysOfParameter } from "./rename-keywords.js";
import { refuseBrokenFile, RenameRefusal, whereIs } from "./rename-refusal.js";
import { isPath } from "./strings.js";

/** The occurrence at an offset, and what it names. @throws RenameRefusal */
export function renameTargetAt(names: Names, document: Document, offset: number): [Occurrence, Variable | Field] {
  const occurrence = document.occurrenceAt(offset);
  if (!occurrence) throw new RenameRefusal("Only a variable, a function, a parameter or a field can be renamed.");
  const entity = names.entityOf(document, occurrence);
  if (entity?.kind === "predeclared" || entity?.kind === "api-parameter")
    throw new RenameRefusal(`\`${occurrence.name}\` belongs to lucicfg or to Starlark itself.`);
  const at = entity?.kind === "variable" ? entity.binding.sites[0]?.at : undefined;
  if (!entity || (at?.kind === "LoadItem" && !at.alias))
    throw new RenameRefusal(`The definition of \`${occurrence.name}\` is not in sight.`);
  return [occurrence, entity];
}

/** The places at which the new name goes. @throws RenameRefusal */
export function rename(
  names: Names,
  document: Document,
  offset: number,
  newName: string,
  files: readonly string[],
): Passage[] {
  const [{ name }, entity] = renameTargetAt(names, document, offset);
  const asStatement = /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(newName) && parseIfValid(Source.of(`${newName} = 0\n`));
  if (!asStatement || ["None", "True", "False"].includes(newName) || RESERVED_WORDS.has(newName))
    throw new RenameRefusal(`${quoted(newName)} cannot be a name in Starlark.`);
  if (newName === name) return [];
  if (!files.includes(entity.document.file) || names.workspace.isRemote(entity.document.file))
    throw new RenameRefusal(`\`${name}\` is defined outside the project, in ${whereIs(definitionOf(entity))}.`);
  const isShared = entity.kind === "field" || !entity.binding.scope.node || !!parameterOf(entity);
  const documents = isShared ? names.workspace.mentioning(name, files) : [entity.document];
  refuseBrokenFile(documents, name);
  const uses = usesOf(names, entity, files);
  for (const use of uses) refuseClash(names, use, newName);
  if (entity.kind === "field" || !entity.binding.scope.node) refuseHiddenMembers(names, entity, documents);
  const places = uses.map(({ document, occurrence }) => document.place(occurrence));
  if (entity.kind === "field") return places;
  const keys = parameterOf(entity) ? keysOfParameter(names, entity, newName, files) : [];
  return [...places, ...keys, ...[docstringEntryOf(entity)?.name ?? []].flat()];
}

function refuseClash(names: Names, { document, occurrence }: Use, newName: string): void {
  const { node } = occurrence;
  const { scopes } = document;
  const parent = document.parentOf(node);
  const refuse = (span: Span): never => {
    throw new RenameRefusal(`\`${newName}\` would clash with the name at ${whereIs(document.place(span))}.`);
  };
  if (node.kind === "String" && newName.startsWith("_"))
    throw new RenameRefusal(
      `It is loaded at ${whereIs(document.place(node))}, and a name that starts with \`_\` cannot be.`,
    );
  if (node.kind === "Dot" || (parent?.kind === "LoadItem" && parent.alias && parent.alias !== node)) return;
  if (parent?.kind === "KeywordArgument" && parent.keyword === node) {
    const call = document.parentOf(parent);
    const other = call?.kind === "Call" ? keywordArgument(call, newName) : undefined;
    return other && refuse(other);
  }
  const binding =
    node.kind === "Name"
      ? (scopes.bindingAt(node) ?? scopes.bindingOf(node))
      : scopes.file.bindings.get(occurrence.name);
  if (!binding) return;
  const isInside = (scope: Scope | undefined): boolean =>
    !!scope && (scope === binding.scope || isInside(scope.parent));
  // The new name must not be bound between this use and its binding.
  const nearer = lookUp(binding.reads.find(({ name }) => name === node)?.scope ?? binding.scope, newName);
  if (nearer && isInside(nearer.scope)) refuse(nearer.sites[0]?.at ?? node);
  // Nor may it hide something that is used where the binding reaches.
  const isFirstUse = binding.sites[0]?.at === node || binding.sites[0]?.at === parent;
  const hidden =
    isFirstUse &&
    scopes.mentions.find(
      ({ name, scope }) => name.name === newName && isInside(scope) && !isInside(lookUp(scope, newName)?.scope),
    );
  if (hidden && names.entityOf(document, { node: hidden.name })?.kind !== "field") refuse(hidden.name);
}

/**
 * A field or a global may be reached through an object that is not known, by `getattr`, or by a load that leads
 * nowhere.
 */
function refuseHiddenMembers(names: Names, entity: Variable | Field, documents: readonly Document[]): void {
  const name = nameOf(entity);
  const basename = path.basename(entity.document.file);
  const isTaken = (document: Document, node: Node): boolean =>
    node.kind === "String" && stringValue(node).endsWith(basename) && isPath(document, node);
  // The globals of a file are members only of what `exec` returns.
  const isMember =
    entity.kind === "field" ||
    names.workspace
      .mentioning(
        basename,
        documents.map(({ file }) => file),
      )
      .some((document) =>
        document.nodes.some((node) => {
          const call = isTaken(document, node) ? document.parentOf(node) : undefined;
          return call?.kind === "Call" && document.parentOf(call)?.kind !== "ExpressionStatement";
        }),
      );
  // A function that makes a field from a keyword may also make a function that takes this keyword.
  const maker = entity.kind === "field" ? entity.document.parentOf(entity.argument) : undefined;
  const isFromKeyword = maker?.kind === "Call" && calledName(maker) !== "struct";
  for (const document of documents) {
    const hidden = document.nodes.find((node) => {
      if (node.kind === "Load")
        return (
          isTaken(document, node.module) &&
          !names.workspace.loaded(document, node.module) &&
          !stringValue(node.module).startsWith("@") &&
          node.items.some(({ symbol }) => stringValue(symbol) === name)
        );
      if (node.kind === "KeywordArgument")
        return isFromKeyword && node.keyword.name === name && !names.entityOf(document, { node: node.keyword });
      if (node.kind === "Dot") return isMember && node.member === name && !names.meaningOf(document, node.object);
      return (
        isMember && node.kind === "String" && stringValue(node) === name && document.parentOf(node)?.kind !== "LoadItem"
      );
    });
    if (hidden)
      throw new RenameRefusal(
        `${whereIs(document.place(hidden))} may use \`${name}\` in a way that lucifmt cannot follow.`,
      );
  }
}
