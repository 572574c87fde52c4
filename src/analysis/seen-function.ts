// What is known of a function that evaluation has seen. Only the editor works this out.
import type { FileSpan } from "../findings/finding.js";

/** A function, as plain data. */
export type SeenFunction =
  | { readonly kind: "function"; readonly at: FileSpan; readonly isRule: boolean; readonly captured: Captured }
  | { readonly kind: "predeclared"; readonly name: string }
  | {
      readonly kind: "message";
      readonly name: string;
      readonly fields: readonly (readonly [name: string, type: string])[];
    };

/** What the variables that a closure has captured suggest about its `**kwargs`. */
export interface Captured {
  /** The one function among them, to which it most likely passes its keywords. */
  readonly wrapped: SeenFunction | undefined;
  /**
   * If it takes nothing but `**kwargs`: the keys of the dicts among them, in which it most likely looks its keywords up,
   * as in `def set(**kwargs): for k, v in kwargs.items(): variables[k].set(v)`.
   */
  readonly keys: readonly { readonly name: string; readonly at: FileSpan | undefined }[];
}
