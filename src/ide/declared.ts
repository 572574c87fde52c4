// What the last evaluation saw, with its places moved to where they are in the present text.

import type { SeenFunction } from "../analysis/seen-function.js";
import type { FileSpan } from "../findings/finding.js";
import { dottedName, keywordArgument } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Module, Span, StringLiteral } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import type { Document } from "./document.js";
import type { DeclaredName, ModuleIndex, RunIndex } from "./project-check/run-index.js";
import type { TextShift } from "./text-shift.js";

/** Moves an offset of a file between the text that was evaluated and the present one. */
export type Shifts = (file: string) => TextShift | undefined;

/** What the entry scripts around a file have declared and computed, when they were last run. */
export class Declared {
  private knownAll: readonly DeclaredName[] | undefined;

  /** @param isWhole Whether there are such scripts, and evaluation has seen all of each. */
  constructor(
    private readonly runs: readonly RunIndex[],
    readonly isWhole = false,
    private readonly shifts: Shifts = () => undefined,
  ) {}

  get all(): readonly DeclaredName[] {
    return (this.knownAll ??= this.runs.flatMap(({ declared }) => declared.flatMap((each) => this.moved(each) ?? [])));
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

  /** The kinds of node that the strings under a keyword were seen to name. */
  kindsExpectedBy(keyword: string): string[] {
    return this.runs.flatMap(({ expected }) => expected.find(([each]) => each === keyword)?.[1] ?? []);
  }

  /** Where a part of the text that was evaluated is now, unless it has been edited. */
  now(span: FileSpan): FileSpan | undefined {
    const shift = this.shifts(span.file);
    const moved = shift ? shift.forward(span) : span;
    return moved && { file: span.file, start: moved.start, end: moved.end };
  }

  /**
   * What a string declares, or else what the run took it to name. A library often declares several nodes for one thing.
   */
  seenAt({ file }: Document, literal: StringLiteral): DeclaredName[] {
    const isHere = (span: FileSpan): boolean => span.start === literal.start && span.file === file;
    const declaring = this.all.filter(({ place, kind }) => kind !== "" && isHere(place));
    const found = declaring.length > 0 ? declaring : this.all.filter(({ uses }) => uses.some(isHere));
    const places = new Set(found.map(({ place }) => `${place.start} ${place.file}`));
    const names = new Set(found.map(({ shortName }) => shortName));
    return this.all.filter(
      ({ place, shortName }) => names.has(shortName) && places.has(`${place.start} ${place.file}`),
    );
  }

  /** The same, but if evaluation has not seen the string, all declarations whose name is its text. */
  namedBy(document: Document, literal: StringLiteral): DeclaredName[] {
    const seen = this.seenAt(document, literal);
    if (seen.length > 0) return seen;
    const text = stringValue(literal);
    const exact = this.all.filter(({ name, shortName }) => name === text || shortName === text);
    return exact.length > 0 ? exact : this.all.filter(({ kind, name }) => kind === "" && text.endsWith(`/${name}`));
  }

  private modulesAt(file: string): ModuleIndex[] {
    return this.runs.flatMap(({ modules }) => modules[file] ?? []);
  }

  private moved(declared: DeclaredName): DeclaredName | undefined {
    if (![declared.place, ...declared.uses].some(({ file }) => this.shifts(file))) return declared;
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
  const keyOf = ({ place, shortName }: DeclaredName): string => `${place.start} ${place.file} ${shortName}`;
  const ofLuci = declared.filter(({ rule }) => rule.startsWith("luci."));
  const taken = new Set(ofLuci.map(keyOf));
  const others = declared
    .toSorted((a, b) => b.name.length - a.name.length)
    .filter((each) => !taken.has(keyOf(each)) && taken.add(keyOf(each)));
  return [...new Map(ofLuci.map((each) => [`${keyOf(each)} ${each.rule} ${each.name}`, each])).values(), ...others];
}

/** Where evaluation cannot see, each call with a literal `name` is taken for a declaration. */
export function guessDeclarations(file: string, module: Module, seen: readonly DeclaredName[]): DeclaredName[] {
  const known = new Set(seen.flatMap(({ place }) => (place.file === file ? [place.start] : [])));
  const guessed: DeclaredName[] = [];
  walk(module.body.statements, (node) => {
    const literal = node.kind === "Call" ? keywordArgument(node, "name")?.value : undefined;
    const rule = node.kind === "Call" ? dottedName(node.callee) : undefined;
    if (
      literal?.kind !== "String" ||
      rule === undefined ||
      /^(?:pkg\.|(?:struct|dict|luci\.project)$)/.test(rule) ||
      known.has(literal.start)
    )
      return;
    const name = stringValue(literal);
    const spanOf = ({ start, end }: Span): FileSpan => ({ file, start, end });
    guessed.push({
      name,
      shortName: name,
      rule,
      kind: "",
      place: spanOf(literal),
      whole: spanOf(node),
      uses: [],
      details: "",
    });
  });
  return guessed;
}
