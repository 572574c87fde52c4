import type { FileSpan } from "../findings/finding.js";

/** Something that has a name by which others can refer to it. It is plain data. */
export interface DeclaredName {
  /** With its bucket, for a builder or poller. */
  readonly name: string;
  /** Without that. */
  readonly shortName: string;
  readonly bucket?: string | undefined;
  readonly rule: string;
  /** The kind of its node. A guess has all that its place may declare, and none if only its keyword `name` tells. */
  readonly kinds: readonly string[];
  /** Set if the run has not declared it. */
  readonly isGuessed?: boolean;
  /** Where its name is written. */
  readonly place: FileSpan;
  /** The call around that place, if it was made through one, or else that place. */
  readonly whole: FileSpan;
  /** The literals, or else the calls, that the run has seen refer to it. */
  readonly uses: readonly FileSpan[];
}

export function keyOfPlace({ file, start }: Pick<FileSpan, "file" | "start">): string {
  return `${start} ${file}`;
}
