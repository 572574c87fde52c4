// What the last evaluation saw, with its places moved to where they are in the present text.

import type { SeenFunction } from "../analysis/seen-function.js";
import { addTo } from "../base/multimap.js";
import type { FileSpan } from "../findings/finding.js";
import { KINDS } from "../lucicfg/graph/kinds.js";
import { partsOfName } from "../lucicfg/graph/luci-keys.js";
import type { Span, StringLiteral } from "../syntax/tree.js";
import { keyOfPlace, type DeclaredName } from "./declared-name.js";
import type { Document } from "./document.js";
import type { ModuleIndex, RunIndex } from "./project-check/run-index.js";
import type { TextShift } from "./text-shift.js";

/** Moves an offset of a file between the text that was evaluated and the present one. */
export type Shifts = (file: string) => TextShift | undefined;

/** What the entry scripts around a file have declared and computed, when they were last run. */
export class Declared {
  private knownAll: readonly DeclaredName[] | undefined;
  private byShortName: Map<string, DeclaredName[]> | undefined;
  private byPlace: Map<string, DeclaredName[]> | undefined;

  /** @param isWhole Whether there are such scripts, and evaluation has seen all of each. */
  constructor(
    private readonly runs: readonly RunIndex[],
    readonly isWhole = false,
    private readonly shifts: Shifts = () => undefined,
  ) {}

  get all(): readonly DeclaredName[] {
    if (this.knownAll) return this.knownAll;
    const all = this.runs.flatMap(({ declared }) => declared.flatMap((each) => this.moved(each) ?? []));
    // What one script has only in sight, another may have run.
    const seen = new Set(
      this.runs.length > 1 ? all.flatMap(({ isGuessed, place }) => (isGuessed ? [] : keyOfPlace(place))) : [],
    );
    return (this.knownAll = all.filter(({ isGuessed, place }) => !isGuessed || !seen.has(keyOfPlace(place))));
  }

  get positions(): RunIndex["positions"] {
    return this.runs.flatMap(({ positions }) => positions);
  }

  /** Those of which a text is the name: as it is, or as `name`, `bucket/name` or `project:bucket/name`. */
  called(text: string): DeclaredName[] {
    const { project, bucket, name } = partsOfName(text);
    const isOwn = !project || this.runs.some((run) => (run.project ?? project) === project);
    const fits = (each: DeclaredName): boolean =>
      each.shortName === name && (each.name === `${bucket}/${name}` || bucket === undefined || mayLieIn(each, bucket));
    const candidates = new Set([...this.withShortName(text), ...(isOwn ? this.withShortName(name).filter(fits) : [])]);
    return [...candidates];
  }

  withShortName(name: string): readonly DeclaredName[] {
    this.byShortName ??= groupedBy(this.all, ({ shortName }) => [shortName]);
    return this.byShortName.get(name) ?? [];
  }

  /** Whether the top level of a file has run. */
  hasRun(file: string): boolean {
    return this.modulesAt(file).length > 0;
  }

  /** Whether the function that is defined at an offset was called. */
  wasCalled(file: string, start: number): boolean {
    const isIt = (callee: SeenFunction): boolean =>
      callee.kind === "function" && callee.at.file === file && this.now(callee.at)?.start === start;
    const modules = this.runs.flatMap(({ modules: each }) => Object.values(each));
    return modules.some(({ callees }) => Object.values(callees).some((all) => all.some(isIt)));
  }

  /** The names of the fields that a global struct, or a field of one, was seen to have. */
  fieldsOf(file: string, dottedName: string): string[] {
    const names = this.modulesAt(file).flatMap(({ values, functions }) => [
      ...Object.keys(values),
      ...Object.keys(functions),
    ]);
    const below = names.flatMap((each) => (each.startsWith(`${dottedName}.`) ? each.slice(dottedName.length + 1) : []));
    return [...new Set(below.filter((each) => !each.includes(".")))];
  }

  valueOf(file: string, name: string): string | undefined {
    return this.modulesAt(file)
      .map(({ values }) => own(values, name))
      .find(Boolean);
  }

  /** The function that a global, or a field of one, was seen to hold. */
  functionCalled(file: string, dottedName: string): SeenFunction | undefined {
    return this.modulesAt(file)
      .map(({ functions }) => own(functions, dottedName))
      .find(Boolean);
  }

  /** The functions that a callee was seen to be. There are none if the call has not run. */
  calleesAt(file: string, { end }: Span): readonly SeenFunction[] {
    const shift = this.shifts(file);
    const before = shift ? shift.back(end - 1) : end - 1;
    return before === undefined
      ? []
      : (this.modulesAt(file)
          .map(({ callees }) => callees[before + 1])
          .find(Boolean) ?? []);
  }

  /** Where a part of the text that was evaluated is now, unless it has been edited. */
  now(span: FileSpan): FileSpan | undefined {
    const shift = this.shifts(span.file);
    const moved = shift ? shift.forward(span) : span;
    return moved && { file: span.file, start: moved.start, end: moved.end };
  }

  /** What a string declares, or else what the run took it to name. */
  seenAt({ file }: Document, { start }: StringLiteral): DeclaredName[] {
    this.byPlace ??= groupedBy(this.all, ({ place, uses }) => [place, ...uses].map(keyOfPlace));
    const key = keyOfPlace({ file, start });
    const found = this.byPlace.get(key) ?? [];
    const declaring = found.filter(({ place }) => keyOfPlace(place) === key);
    return this.withSiblings(declaring.length > 0 ? declaring : found);
  }

  /** A library often declares several nodes for one thing, which have the same name and place. */
  withSiblings(declared: readonly DeclaredName[]): DeclaredName[] {
    const siblingsOf = ({ shortName, place }: DeclaredName): DeclaredName[] =>
      this.withShortName(shortName).filter((each) => keyOfPlace(each.place) === keyOfPlace(place));
    return [...new Set(declared.flatMap(siblingsOf))];
  }

  private modulesAt(file: string): ModuleIndex[] {
    return this.runs.flatMap(({ modules }) => modules[file] ?? []);
  }

  private moved(declared: DeclaredName): DeclaredName | undefined {
    if (!this.shifts(declared.place.file) && !declared.uses.some(({ file }) => this.shifts(file))) return declared;
    const place = this.now(declared.place);
    return (
      place && {
        ...declared,
        place,
        whole: this.now(declared.whole) ?? place,
        uses: declared.uses.flatMap((use) => this.now(use) ?? []),
      }
    );
  }
}

function own<Item>(table: Readonly<Record<string, Item>>, name: string): Item | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Drops duplicates: nodes with the same name and place count as one, and one of luci's own is preferred. */
export function distinct(declared: readonly DeclaredName[]): DeclaredName[] {
  const keyOf = ({ place, shortName }: DeclaredName): string => `${keyOfPlace(place)} ${shortName}`;
  const ofLuci = declared.filter(({ rule }) => rule.startsWith("luci."));
  const taken = new Set(ofLuci.map(keyOf));
  const others = declared
    .toSorted((a, b) => b.name.length - a.name.length)
    .filter((each) => !taken.has(keyOf(each)) && taken.add(keyOf(each)));
  return [...new Map(ofLuci.map((each) => [`${keyOf(each)} ${each.rule} ${each.name}`, each])).values(), ...others];
}

/** A guess may not know its bucket, nor whether it has one. */
function mayLieIn(declared: DeclaredName, bucket: string): boolean {
  if (declared.bucket !== undefined || !declared.isGuessed) return declared.bucket === bucket;
  return declared.kinds.length === 0 || declared.kinds.some((kind) => IN_BUCKETS.includes(kind));
}

const IN_BUCKETS: readonly string[] = [KINDS.BUILDER, KINDS.GITILES_POLLER];

function groupedBy(
  all: readonly DeclaredName[],
  keysOf: (each: DeclaredName) => string[],
): Map<string, DeclaredName[]> {
  const groups = new Map<string, DeclaredName[]>();
  for (const each of all) for (const key of keysOf(each)) addTo(groups, key, each);
  return groups;
}
