// What a name stands for, as far as the text tells: through aliases, loads, and the fields of written-out structs.
import { stdlibExports } from "../lucicfg/internal/stdlib.js";
import { cleanPath, parseLabel } from "../lucicfg/labels.js";
import type { Api } from "../lucicfg/schema/api.js";
import { UNIVERSE } from "../starlark/builtins/universe.js";
import { literalValue, type NumberValue, type StringValue } from "../syntax/literals.js";
import type { Binding, BindingSite, Scopes } from "../syntax/scopes.js";
import { unparenthesized } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type * as Tree from "../syntax/tree.js";
import type { Captured, SeenFunction } from "./seen-function.js";

/** A file in which names are looked up. */
export interface Home {
  readonly scopes: Scopes;
  /** What lucicfg predeclares there. */
  readonly api: Api;
}

export interface Variable<File> {
  readonly kind: "variable";
  readonly document: File;
  readonly binding: Binding;
}

export interface Field<File> {
  readonly kind: "field";
  readonly document: File;
  readonly argument: Tree.KeywordArgument;
}

/** Something that lucicfg or Starlark predeclares, by its dotted name. */
export interface Predeclared {
  readonly kind: "predeclared";
  readonly name: string;
  readonly api: Api;
}

/** What a name or a member refers to. */
export type Named<File> = Variable<File> | Field<File> | Predeclared;

export interface UserFunction<File> {
  readonly kind: "function";
  readonly document: File;
  readonly node: Tree.Def | Tree.Lambda;
  /** `lucicfg.rule` passes the first argument itself. */
  readonly isRule?: boolean;
  /** Only evaluation knows this. */
  readonly captured?: Captured;
}

export interface Struct<File> {
  readonly kind: "struct";
  readonly fields: readonly Field<File>[];
  /** The call of `struct`. */
  readonly call: Tree.Call;
}

/** What an expression gives. */
export type Meaning<File> =
  | UserFunction<File>
  | Predeclared
  | StringValue
  | NumberValue
  | { readonly kind: "list" | "dict" }
  | Struct<File>
  | { readonly kind: "module"; readonly document: File }
  | Extract<SeenFunction, { kind: "message" }>;

/** A name that takes more aliases, loads and members than this to follow is unknown. That also ends cycles. */
const MAX_STEPS = 100;

/** Whether other files can load a global. What a file merely loads is not exported. */
export function isExported({ name, sites }: Binding): boolean {
  return name !== "" && sites.some(({ owner }) => owner.kind !== "Load");
}

/** The keyword arguments of a call, as fields of a struct. */
export function fieldsOf<File>(document: File, { args }: Tree.Call): Field<File>[] {
  return args
    .filter((each) => each.kind === "KeywordArgument")
    .map((argument) => ({ kind: "field", document, argument }));
}

/** Checks need to be certain and an editor may guess, so each says which assignments it trusts. */
export abstract class NameResolver<File extends Home> {
  private depth = 0;
  private steps = 0;
  /** A library's struct can have hundreds of fields, and is met at each use of one. */
  private readonly structs = new WeakMap<Tree.Call, Struct<File>>();

  /** The file that a `load` leads to. */
  protected abstract fileLoadedBy(document: File, load: Tree.Load): File | undefined;

  /** The one place that gives a variable its value, if that is to be followed. */
  protected abstract trustedSiteOf(variable: Variable<File>): BindingSite | undefined;

  meaningOf(document: File, expression: Tree.Expression): Meaning<File> | undefined {
    return this.step(() => this.follow(document, unparenthesized(expression)));
  }

  meaningOfNamed(named: Named<File> | undefined): Meaning<File> | undefined {
    if (named?.kind === "field") return this.meaningOf(named.document, named.argument.value);
    if (named?.kind !== "variable") return named;
    const { document } = named;
    const { at, owner } = this.trustedSiteOf(named) ?? {};
    if (owner?.kind === "Load" && at?.kind === "LoadItem")
      return this.step(() => this.meaningOfNamed(this.loadedBy(document, owner, at)));
    if (owner?.kind === "Def") return { kind: "function", document, node: owner };
    if (owner?.kind === "Parameter" && owner.stars === "**") return { kind: "dict" };
    const isAssigned = owner?.kind === "Assignment" && owner.operator === "=" && owner.target === at;
    return isAssigned ? this.meaningOf(document, owner.value) : undefined;
  }

  memberOf(object: Meaning<File> | undefined, name: string): Named<File> | undefined {
    if (object?.kind === "module") return this.exportOf(object.document, name);
    if (object?.kind === "predeclared") {
      const dotted = `${object.name}.${name}`;
      return object.api.has(dotted) ? { ...object, name: dotted } : undefined;
    }
    return object?.kind === "struct"
      ? object.fields.findLast(({ argument }) => argument.keyword.name === name)
      : undefined;
  }

  protected follow(document: File, node: Tree.Expression): Meaning<File> | undefined {
    switch (node.kind) {
      case "Name":
        return this.meaningOfNamed(this.namedBy(document, node.name, document.scopes.bindingOf(node)));
      case "Dot":
        return this.meaningOfNamed(this.memberOf(this.meaningOf(document, node.object), node.member));
      case "Lambda":
        return { kind: "function", document, node };
      case "Call":
        return this.resultOf(document, node, this.meaningOf(document, node.callee));
      default:
        return literalValue(node);
    }
  }

  protected resultOf(document: File, call: Tree.Call, callee: Meaning<File> | undefined): Meaning<File> | undefined {
    const isStruct = callee?.kind === "predeclared" && callee.name === "struct";
    if (!isStruct) return undefined;
    const struct = this.structs.get(call) ?? { kind: "struct", fields: fieldsOf(document, call), call };
    this.structs.set(call, struct);
    return struct;
  }

  protected namedBy(document: File, name: string, binding: Binding | undefined): Named<File> | undefined {
    const { api } = document;
    if (binding) return { kind: "variable", document, binding };
    return api.has(name) || UNIVERSE.has(name) ? { kind: "predeclared", name, api } : undefined;
  }

  protected loadedBy(document: File, load: Tree.Load, item: Tree.LoadItem): Named<File> | undefined {
    const name = stringValue(item.symbol);
    const other = this.fileLoadedBy(document, load);
    if (other) return this.exportOf(other, name);
    const label = parseLabel(stringValue(load.module));
    const isStdlib = "path" in label && label.packageName === "@stdlib";
    return isStdlib && stdlibExports(cleanPath(label.path))?.includes(name)
      ? this.namedBy(document, name, undefined)
      : undefined;
  }

  private step(follow: () => Meaning<File> | undefined): Meaning<File> | undefined {
    if (this.depth === 0) this.steps = 0;
    if (++this.steps > MAX_STEPS) return undefined;
    this.depth++;
    try {
      return follow();
    } finally {
      this.depth--;
    }
  }

  private exportOf(document: File, name: string): Variable<File> | undefined {
    const binding = document.scopes.file.bindings.get(name);
    return binding && isExported(binding) ? { kind: "variable", document, binding } : undefined;
  }
}
