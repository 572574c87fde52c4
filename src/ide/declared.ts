import type { DeclaredName, FileSpan, RunIndex } from "../lucicfg/run-index.js";
import { stringValue } from "../syntax/strings.js";
import type { StringLiteral } from "../syntax/tree.js";
import type { Document } from "./document.js";

/** What the entry scripts around a file have declared and computed, when they were last run. */
export class Declared {
  readonly all: readonly DeclaredName[];

  constructor(private readonly runs: readonly RunIndex[]) {
    this.all = runs.flatMap(({ declared }) => declared);
  }

  valueOf(file: string, name: string): string | undefined {
    return this.runs
      .map(({ globals }) => globals.find((each) => each[0] === file && each[1] === name))
      .find(Boolean)?.[2];
  }

  /** What a string names: where the run took it, or else all that has its text for a name. */
  namedBy({ file }: Document, literal: StringLiteral): DeclaredName[] {
    const isHere = (span: FileSpan | undefined): boolean => span?.start === literal.start && span.file === file;
    const text = stringValue(literal);
    const alike = this.all.filter((each) => each.name === text || each.shortName === text);
    const used = alike.filter(({ uses }) => uses.some(isHere));
    const declaring = alike.filter((each) => isHere(each.place));
    return [declaring, used].find((found) => found.length > 0) ?? alike;
  }
}
