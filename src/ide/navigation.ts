import path from "node:path";
import type { FileSpan } from "../findings/finding.js";
import type { Node, Parameter } from "../syntax/tree.js";
import type { Document, Occurrence, Passage } from "./document.js";
import { namedBy, namesakesOf, seenUsesOf } from "./named.js";
import { definitionOf, type Entity, identityOf, type Names, type Variable } from "./names.js";
import { slotOfKeyword } from "./slots.js";
import { isPath, stringAt } from "./strings.js";

export interface Reference extends Passage {
  /** Whether the name is defined or assigned here. */
  readonly isDefinition: boolean;
}

export interface Use {
  readonly document: Document;
  readonly occurrence: Occurrence;
}

export function entityAt(names: Names, document: Document, offset: number): Entity | undefined {
  const occurrence = document.occurrenceAt(offset);
  return occurrence && names.entityOf(document, occurrence);
}

function placesOf({ workspace }: Names, spans: readonly (FileSpan | undefined)[]): Passage[] {
  const distinct = new Map(spans.map((span) => [`${span?.start} ${span?.file}`, span]));
  return [...distinct.values()].flatMap((span) => (span && workspace.document(span.file)?.place(span)) ?? []);
}

export function definitionsAt(names: Names, document: Document, offset: number): Passage[] {
  const literal = stringAt(document, offset);
  if (literal && isPath(document, literal))
    return [names.workspace.loaded(document, literal)?.place({ start: 0, end: 0 }) ?? []].flat();
  if (literal)
    return placesOf(
      names,
      namedBy(names, document, literal).map(({ place }) => place),
    );
  const found = entityAt(names, document, offset);
  const entity = found && names.original(found);
  const own = entity?.kind === "variable" || entity?.kind === "field" ? definitionOf(entity) : undefined;
  // A field or variable that only hands a function on is not what the user is looking for.
  const node = document.occurrenceAt(offset)?.node;
  const isParameter = entity?.kind === "variable" && !!parameterOf(entity);
  const meaning = node && node.kind !== "String" && !isParameter ? names.meaningOf(document, node) : undefined;
  if (meaning?.kind === "function" && meaning.node.kind === "Def") return [meaning.document.place(meaning.node.name)];
  return [own ?? (node && slotOfKeyword(names, document, node)?.takenAt) ?? []].flat();
}

export function nameOf(entity: Entity): string {
  if (entity.kind === "variable") return entity.binding.name;
  return entity.kind === "field" ? entity.argument.keyword.name : entity.name.replace(/.*\./, "");
}

/** The occurrences of an entity under its own name. */
export function usesOf(names: Names, entity: Entity, files: readonly string[]): Use[] {
  const [name, identity] = [nameOf(entity), identityOf(entity)];
  const isLocal = entity.kind === "variable" && !!entity.binding.scope.node && !parameterOf(entity);
  const documents = isLocal
    ? [entity.document].filter(({ file }) => files.includes(file))
    : names.workspace.mentioning(name, files);
  return documents.flatMap((document) =>
    document.occurrencesOf(name).flatMap((occurrence) => {
      const found = names.entityOf(document, occurrence);
      return found && identityOf(found) === identity ? [{ document, occurrence }] : [];
    }),
  );
}

/** The parameter that a variable is, if a keyword can name it. */
export function parameterOf({ binding }: Variable): Parameter | undefined {
  const owner = binding.sites[0]?.owner;
  return owner?.kind === "Parameter" && !owner.stars ? owner : undefined;
}

/**
 * If this use of a function stores it in a field or global, as in `struct(builder = _builder)`, that field or global.
 */
function holderOf(names: Names, { document, occurrence: { node } }: Use): Entity | undefined {
  const parent = document.parentOf(node);
  if (
    node.kind === "String" ||
    (parent?.kind !== "KeywordArgument" && parent?.kind !== "Assignment") ||
    parent.value !== node
  )
    return undefined;
  const target = parent.kind === "KeywordArgument" ? parent.keyword : parent.target;
  const holder = target.kind === "Name" ? names.entityOf(document, { node: target }) : undefined;
  return names.meaningOfEntity(holder)?.kind === "function" ? holder : undefined;
}

/** The occurrences of an entity, also under the aliases that load it and in the struct fields that hold it. */
function usesWithAliases(names: Names, entity: Entity, files: readonly string[], seen = new Set<string>()): Use[] {
  if (seen.has(identityOf(entity))) return [];
  seen.add(identityOf(entity));
  return usesOf(names, entity, files).flatMap((use) => {
    const item = use.document.parentOf(use.occurrence.node);
    const alias = item?.kind === "LoadItem" && item.symbol === use.occurrence.node ? item.alias : undefined;
    const local = alias && names.entityOf(use.document, { node: alias });
    if (local) return [use, ...usesWithAliases(names, local, [use.document.file], seen)];
    const holder = holderOf(names, use);
    return [use, ...(holder ? usesWithAliases(names, holder, files, seen) : [])];
  });
}

/** The references in some files to what stands at an offset. */
export function referencesAt(names: Names, document: Document, offset: number, files: readonly string[]): Reference[] {
  const literal = stringAt(document, offset);
  if (literal && isPath(document, literal)) return loadsOf(names, names.workspace.loaded(document, literal), files);
  if (literal) {
    const named = namedBy(names, document, literal);
    const definitions = placesOf(
      names,
      named.map((each) => each.place),
    );
    const isDefinition = ({ document, start }: Passage): boolean =>
      definitions.some((each) => each.document === document && each.start === start);
    const others = namesakesOf(names, named, files).flatMap(
      ({ document: { file }, literal: { start, end }, likeness }) => (likeness === "other" ? [] : { file, start, end }),
    );
    const uses = placesOf(names, [...seenUsesOf(names, named), ...others]).filter((use) => !isDefinition(use));
    const all = [...definitions, ...uses].map((place) => ({ ...place, isDefinition: isDefinition(place) }));
    return all.filter((each) => files.includes(each.document.file));
  }
  const found = entityAt(names, document, offset);
  const entity = found && names.original(found);
  const bound: readonly Node[] = entity?.kind === "variable" ? entity.binding.sites.map(({ at }) => at) : [];
  const sites = entity?.kind === "field" ? [entity.argument.keyword] : bound;
  return (entity ? usesWithAliases(names, entity, files) : []).map(({ document, occurrence }) => ({
    ...document.place(occurrence),
    isDefinition: sites.includes(occurrence.node),
  }));
}

function loadsOf({ workspace }: Names, target: Document | undefined, files: readonly string[]): Reference[] {
  return (target ? workspace.mentioning(path.basename(target.file), files) : []).flatMap((document) =>
    document.nodes
      .filter((node) => node.kind === "String" && isPath(document, node) && workspace.loaded(document, node) === target)
      .map((node) => ({ ...document.place(node), isDefinition: false })),
  );
}
