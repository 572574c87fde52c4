import path from "node:path";
import type { FileSpan } from "../lucicfg/run-index.js";
import { calledName } from "../syntax/shapes.js";
import type { Node, Parameter, StringLiteral } from "../syntax/tree.js";
import type { Declared } from "./declared.js";
import type { Document, Occurrence, Passage } from "./document.js";
import { definitionOf, type Entity, identityOf, type Names, type Variable } from "./names.js";

export interface Reference extends Passage {
  /** Whether the name is defined or assigned here. */
  readonly isDefinition: boolean;
}

export interface Use {
  readonly document: Document;
  readonly occurrence: Occurrence;
}

/** The string at an offset, unless it is a loaded symbol. What it names is known only from evaluation. */
export function stringAt(document: Document, offset: number): StringLiteral | undefined {
  const [parent, node] = [-2, -1].map((index) => document.pathTo(offset).at(index));
  return node?.kind === "String" && parent?.kind !== "LoadItem" ? node : undefined;
}

/** Whether a string is the path in a `load`, an `exec`, or a call that reads a file. */
export function isPath(document: Document, literal: StringLiteral): boolean {
  const parent = document.parentOf(literal);
  return (
    parent?.kind === "Load" || (!!parent && /^(?:exec|io\.read_file|io\.read_proto)$/.test(calledName(parent) ?? ""))
  );
}

export function entityAt(names: Names, document: Document, offset: number): Entity | undefined {
  const occurrence = document.occurrenceAt(offset);
  return occurrence && names.entityOf(document, occurrence);
}

function placesOf({ workspace }: Names, spans: readonly (FileSpan | undefined)[]): Passage[] {
  const distinct = new Map(spans.map((span) => [`${span?.start} ${span?.file}`, span]));
  return [...distinct.values()].flatMap((span) => (span && workspace.document(span.file)?.place(span)) ?? []);
}

export function definitionsAt(names: Names, declared: Declared, document: Document, offset: number): Passage[] {
  const literal = stringAt(document, offset);
  if (literal && isPath(document, literal))
    return [names.workspace.loaded(document, literal)?.place({ start: 0, end: 0 }) ?? []].flat();
  if (literal)
    return placesOf(
      names,
      declared.namedBy(document, literal).map(({ place }) => place),
    );
  const found = entityAt(names, document, offset);
  const entity = found && names.original(found);
  return entity?.kind === "variable" || entity?.kind === "field" ? [definitionOf(entity)] : [];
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

/** Also those under the aliases with which it is loaded. */
export function usesWithAliases(names: Names, entity: Entity, files: readonly string[]): Use[] {
  return usesOf(names, entity, files).flatMap((use) => {
    const item = use.document.parentOf(use.occurrence.node);
    const alias = item?.kind === "LoadItem" && item.symbol === use.occurrence.node ? item.alias : undefined;
    const local = alias && names.entityOf(use.document, { node: alias });
    return [use, ...(local ? usesOf(names, local, [use.document.file]) : [])];
  });
}

/** The references in some files to what stands at an offset. */
export function referencesAt(
  names: Names,
  declared: Declared,
  document: Document,
  offset: number,
  files: readonly string[],
): Reference[] {
  const literal = stringAt(document, offset);
  if (literal && isPath(document, literal)) return loadsOf(names, names.workspace.loaded(document, literal), files);
  if (literal) {
    const named = declared.namedBy(document, literal);
    const definitions = placesOf(
      names,
      named.map((each) => each.place),
    );
    const isDefinition = ({ document, start }: Passage): boolean =>
      definitions.some((each) => each.document === document && each.start === start);
    const uses = placesOf(
      names,
      named.flatMap((each) => each.uses),
    ).filter((use) => !isDefinition(use));
    const all = [...definitions, ...uses].map((place) => ({ ...place, isDefinition: isDefinition(place) }));
    return all.filter((each) => files.includes(each.document.file));
  }
  const found = entityAt(names, document, offset);
  const entity = found && names.original(found);
  const sites: readonly Node[] =
    entity?.kind === "variable"
      ? entity.binding.sites.map(({ at }) => at)
      : entity?.kind === "field"
        ? [entity.argument.keyword]
        : [];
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
