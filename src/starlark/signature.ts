// Pairs the arguments of a call with parameters: for the interpreter, for built-ins, and for checks that read the text.
import { count, listed } from "../base/wording.js";
import type { Parameter } from "../syntax/tree.js";

/** The parameters of a function, as plain data. */
export interface Signature {
  /** Those that may be positional. */
  readonly params?: readonly string[];
  readonly kwonly?: readonly string[];
  /** Those of `params` that cannot be given by name. */
  readonly posonly?: readonly string[];
  readonly required?: readonly string[];
  readonly varargs?: boolean;
  readonly kwargs?: boolean;
}

/** @param spell Converts each name. */
export function signatureOf(parameters: readonly Parameter[], spell = (name: string): string => name): Signature {
  const starAt = parameters.findIndex(({ stars }) => stars === "*");
  const names = (some: readonly Parameter[]): string[] =>
    some.flatMap(({ stars, name }) => (name && !stars ? [spell(name.name)] : []));
  return {
    params: names(starAt < 0 ? parameters : parameters.slice(0, starAt)),
    kwonly: names(starAt < 0 ? [] : parameters.slice(starAt)),
    required: names(parameters.filter(({ defaultValue }) => !defaultValue)),
    varargs: parameters[starAt]?.name !== undefined,
    kwargs: parameters.some(({ stars }) => stars === "**"),
  };
}

export interface Keyword<Item> {
  readonly key: { readonly value: string };
  readonly value: Item;
}

/** An argument that the function cannot take. */
export type Mismatch<Item, Named> =
  | { readonly kind: "surplus"; readonly item: Item }
  | { readonly kind: "unknown" | "twice" | "positional-only"; readonly keyword: Named };

export interface Binding<Item, Named> {
  /** The argument for each of the binder's `names`. */
  readonly values: (Item | undefined)[];
  /** What goes to `*args`. */
  readonly rest: readonly Item[];
  /** What goes to `**kwargs`. */
  readonly keywords: readonly Named[];
  readonly mismatches: readonly Mismatch<Item, Named>[];
}

const NONE: readonly never[] = [];

export class Binder {
  /** The named parameters. Those that can be given by position come first. */
  readonly names: readonly string[];
  private readonly indexes: ReadonlyMap<string, number>;
  private readonly positions: number;
  private readonly positionalOnly: number;
  private readonly required: readonly number[];

  private readonly blank: readonly undefined[];

  /** @param size The length of the `values` of a binding, for a caller that wants room for more than `names`. */
  constructor(
    readonly functionName: string,
    readonly signature: Signature,
    size?: number,
  ) {
    const { params = [], kwonly = [], posonly = [], required = [] } = signature;
    this.names = [...params, ...kwonly];
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
    this.blank = Array.from({ length: size ?? this.names.length }, () => undefined);
    this.positions = params.length;
    this.positionalOnly = posonly.length;
    this.required = required.flatMap((name) => this.indexes.get(name) ?? []);
  }

  bind<Item, Named extends Keyword<Item>>(positional: readonly Item[], named: readonly Named[]): Binding<Item, Named> {
    const { positions, signature } = this;
    const values: (Item | undefined)[] = this.blank.slice();
    let mismatches: Mismatch<Item, Named>[] | undefined;
    let keywords: Named[] | undefined;
    for (let index = 0; index < positions && index < positional.length; index++) values[index] = positional[index];
    const surplus = positional.length > positions ? positional[positions] : undefined;
    if (surplus !== undefined && !signature.varargs) mismatches = [{ kind: "surplus", item: surplus }];
    for (const keyword of named) {
      const index = this.indexes.get(keyword.key.value);
      if (index === undefined || (index < this.positionalOnly && signature.kwargs)) {
        if (signature.kwargs) (keywords ??= []).push(keyword);
        else (mismatches ??= []).push({ kind: "unknown", keyword });
      } else if (index < positions && index < positional.length) {
        (mismatches ??= []).push({ kind: "twice", keyword });
      } else {
        values[index] ??= keyword.value;
        if (index < this.positionalOnly) (mismatches ??= []).push({ kind: "positional-only", keyword });
      }
    }
    const rest = surplus === undefined ? NONE : positional.slice(positions);
    return { values, rest, keywords: keywords ?? NONE, mismatches: mismatches ?? NONE };
  }

  /** The required parameters that have no value. */
  missingFrom(values: readonly unknown[]): readonly string[] {
    let missing: string[] | undefined;
    for (const index of this.required) if (values[index] === undefined) (missing ??= []).push(this.names[index] ?? "");
    return missing ?? NONE;
  }

  /** The keywords that a call could still be given. */
  keywordsLeft(values: readonly unknown[]): string[] {
    return this.names.filter((_, index) => index >= this.positionalOnly && values[index] === undefined);
  }

  describe(mismatch: Mismatch<unknown, Keyword<unknown>>): string {
    const name = `\`${this.functionName}\``;
    if (mismatch.kind === "surplus")
      return this.positions === 0
        ? `${name} takes no positional arguments. Pass this one by keyword.`
        : `${name} takes at most ${count(this.positions, "positional argument")}. Remove this one or pass it by keyword.`;
    const keyword = `\`${mismatch.keyword.key.value}\``;
    if (mismatch.kind === "unknown") return `${name} has no parameter ${keyword}.`;
    return mismatch.kind === "twice"
      ? `${name} already gets ${keyword} by position. Pass it once.`
      : `${name} takes ${keyword} only by position. Drop the keyword.`;
  }

  describeMissing(missing: readonly string[]): string {
    return `\`${this.functionName}\` needs a value for ${listed(missing)}.`;
  }
}
