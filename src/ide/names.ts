// What the names in a text stand for, as far as that can be told without running it.
import type { SeenFunction } from "../lucicfg/run-index.js";
import type { Api } from "../lucicfg/schema/api.js";
import { UNIVERSE } from "../starlark/builtins/universe.js";
import type { Binding } from "../syntax/scopes.js";
import { dottedName, keywordArgument, localNameSpan, unparenthesized } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Call, Def, Expression, KeywordArgument, Lambda, LoadItem, Name } from "../syntax/tree.js";
import { ownStatements } from "../syntax/walk.js";
import type { Declared } from "./declared.js";
import type { Document, Occurrence, Passage } from "./document.js";
import { slotsOf } from "./slots.js";
import type { Workspace } from "./workspace.js";

export type Variable = { readonly kind: "variable"; readonly document: Document; readonly binding: Binding };
export type Field = { readonly kind: "field"; readonly document: Document; readonly argument: KeywordArgument };
/** Something that lucicfg or Starlark predeclares, by its dotted name. */
export type Predeclared = { readonly kind: "predeclared"; readonly name: string; readonly api: Api };
export type ApiParameter = { readonly kind: "api-parameter"; readonly name: string; readonly of: Predeclared };

/** What several occurrences of a name can have in common. */
export type Entity = Variable | Field | Predeclared | ApiParameter;

export interface UserFunction {
  readonly kind: "function";
  readonly document: Document;
  readonly node: Def | Lambda;
  /** `lucicfg.rule` passes the first argument itself. */
  readonly isRule?: boolean;
}

/** What an expression gives. */
export type Meaning =
  | UserFunction
  | Predeclared
  | { readonly kind: "struct"; readonly document: Document; readonly call: Call }
  | { readonly kind: "module"; readonly document: Document }
  | Extract<SeenFunction, { kind: "message" }>
  | { readonly kind: "string" | "list" | "dict" };

/** The same for the same entity. */
export function identityOf(entity: Entity): string {
  if (entity.kind === "predeclared") return entity.name;
  if (entity.kind === "api-parameter") return `${entity.of.name}(${entity.name})`;
  return `${entity.document.realFile}:${definitionOf(entity).start}`;
}

/** Where a variable first gets a value, or a field is written. */
export function definitionOf(entity: Variable | Field): Passage {
  if (entity.kind === "field") return entity.document.place(entity.argument.keyword);
  const at = entity.binding.sites[0]?.at ?? { kind: "Name", start: 0, end: 0 };
  return entity.document.place(at.kind === "LoadItem" ? localNameSpan(at) : at);
}

/** The globals that other files can reach. */
export function exportsOf(document: Document): Variable[] {
  return [...document.scopes.file.bindings.values()]
    .filter(({ name, sites }) => name !== "" && sites.some(({ owner }) => owner.kind !== "Load"))
    .map((binding) => ({ kind: "variable", document, binding }));
}

const MAX_DEPTH = 60;

export class Names {
  private depth = 0;

  constructor(
    readonly workspace: Workspace,
    readonly declared: Declared,
  ) {}

  /** A name that is loaded under its own spelling is the entity of the other file. An alias is a variable of its own. */
  entityOf(document: Document, { node }: Pick<Occurrence, "node">): Entity | undefined {
    if (node.kind === "Dot") return this.membersOf(this.meaningOf(document, node.object)).get(node.member);
    const parent = document.parentOf(node);
    if (node.kind === "String") return parent?.kind === "LoadItem" ? this.loadedBy(document, parent) : undefined;
    if (parent?.kind === "KeywordArgument" && parent.keyword === node) return this.keywordOf(document, parent);
    return this.variable(document, node);
  }

  /** Follows an alias in a `load` to what it loads. */
  original(entity: Entity): Entity {
    const at = entity.kind === "variable" ? entity.binding.sites[0]?.at : undefined;
    return (entity.kind === "variable" && at?.kind === "LoadItem" && this.loadedBy(entity.document, at)) || entity;
  }

  meaningOf(document: Document, expression: Expression): Meaning | undefined {
    // Names can stand for each other in a circle.
    if (this.depth >= MAX_DEPTH) return undefined;
    this.depth++;
    try {
      const node = unparenthesized(expression);
      return this.evaluate(document, node) ?? this.observed(document, node);
    } finally {
      this.depth--;
    }
  }

  meaningOfEntity(given: Entity | undefined): Meaning | undefined {
    const entity = given && this.original(given);
    if (entity?.kind === "predeclared") return entity;
    if (entity?.kind === "field") return this.meaningOf(entity.document, entity.argument.value);
    if (entity?.kind !== "variable") return undefined;
    const { document, binding } = entity;
    const [first, second] = binding.sites.filter(({ owner }) => owner.kind !== "Assignment" || owner.operator === "=");
    const owner = second ? undefined : first?.owner;
    if (owner?.kind === "Def") return { kind: "function", document, node: owner };
    if (owner?.kind === "Parameter" && owner.stars === "**") return { kind: "dict" };
    return owner?.kind === "Assignment" && owner.target === first?.at
      ? this.meaningOf(document, owner.value)
      : undefined;
  }

  membersOf(meaning: Meaning | undefined): Map<string, Entity> {
    if (meaning?.kind === "module")
      return new Map(exportsOf(meaning.document).map((each) => [each.binding.name, each]));
    if (meaning?.kind === "predeclared")
      return new Map(
        meaning.api.membersOf(meaning.name).map((each) => [each, { ...meaning, name: `${meaning.name}.${each}` }]),
      );
    if (meaning?.kind !== "struct") return new Map();
    const { document, call } = meaning;
    const fields = call.args.filter((each) => each.kind === "KeywordArgument");
    return new Map(fields.map((argument) => [argument.keyword.name, { kind: "field", document, argument }]));
  }

  /** All that the callee of a call is, by its text or else as evaluation has seen it. */
  calleesOf(document: Document, { callee }: Call): Meaning[] {
    const meaning = this.meaningOf(document, callee);
    return meaning
      ? [meaning]
      : this.declared.calleesAt(document.file, callee).flatMap((seen) => this.meaningOfSeen(document, seen) ?? []);
  }

  /** The function that evaluation has seen an expression to be, if it was always the same. */
  private observed(document: Document, node: Expression): Meaning | undefined {
    const parent = document.parentOf(node);
    const [called, other] =
      parent?.kind === "Call" && parent.callee === node ? this.declared.calleesAt(document.file, node) : [];
    if (called) return other ? undefined : this.meaningOfSeen(document, called);
    const [first, ...members] = dottedName(node)?.split(".") ?? [];
    const start = first === undefined ? undefined : document.pathTo(node.start).at(-1);
    const found = start?.kind === "Name" ? this.variable(document, start) : undefined;
    const global = found && this.original(found);
    if (global?.kind !== "variable" || global.binding.scope.node) return undefined;
    const seen = this.declared.functionCalled(global.document.file, [global.binding.name, ...members].join("."));
    return seen && this.meaningOfSeen(document, seen);
  }

  private meaningOfSeen({ api }: Document, seen: SeenFunction): Meaning | undefined {
    if (seen.kind !== "function") return seen.kind === "message" ? seen : { ...seen, api };
    const at = this.declared.now(seen.at);
    const document = at && this.workspace.document(at.file);
    const node = at && document?.pathTo(at.start).findLast((each) => each.kind === "Def" || each.kind === "Lambda");
    return document && node && { kind: "function", document, node, isRule: seen.isRule };
  }

  private evaluate(document: Document, node: Expression): Meaning | undefined {
    switch (node.kind) {
      case "Name":
        return this.meaningOfEntity(this.variable(document, node));
      case "Dot":
        return this.meaningOfEntity(this.entityOf(document, { node }));
      case "Lambda":
        return { kind: "function", document, node };
      case "Call":
        return this.resultOf(document, node);
      case "Comprehension":
        return { kind: node.body.kind === "DictEntry" ? "dict" : "list" };
      case "String":
        return { kind: "string" };
      default:
        return node.kind === "List" ? { kind: "list" } : node.kind === "Dict" ? { kind: "dict" } : undefined;
    }
  }

  private resultOf(document: Document, call: Call): Meaning | undefined {
    const callee = this.meaningOf(document, call.callee);
    if (callee?.kind === "function") {
      const { node } = callee;
      const results =
        node.kind === "Lambda"
          ? [node.body]
          : ownStatements(node.body).flatMap((each) => (each.kind === "Return" ? [each.value] : []));
      return results.length === 1 && results[0] ? this.meaningOf(callee.document, results[0]) : undefined;
    }
    const name = callee?.kind === "predeclared" ? callee.name : undefined;
    if (name === "struct") return { kind: "struct", document, call };
    if (name === "list" || name === "dict") return { kind: name };
    const [first] = call.args;
    const executed = name === "exec" && first?.kind === "String" && this.workspace.loaded(document, first);
    if (executed) return { kind: "module", document: executed };
    const body = name === "lucicfg.rule" ? keywordArgument(call, "impl") : undefined;
    const implementation = body && this.meaningOf(document, body.value);
    return implementation?.kind === "function" ? { ...implementation, isRule: true } : undefined;
  }

  private variable(document: Document, node: Name): Entity | undefined {
    const { scopes, api } = document;
    const { name } = node;
    const binding = scopes.bindingAt(node) ?? scopes.bindingOf(node);
    if (!binding) return api.has(name) || UNIVERSE.has(name) ? { kind: "predeclared", name, api } : undefined;
    const at = binding.sites[0]?.at;
    const own = { kind: "variable", document, binding } as const;
    return at?.kind === "LoadItem" && !at.alias ? this.original(own) : own;
  }

  private loadedBy(document: Document, item: LoadItem): Entity | undefined {
    const [load, name] = [document.parentOf(item), stringValue(item.symbol)];
    if (load?.kind !== "Load") return undefined;
    const { api } = document;
    if (stringValue(load.module).startsWith("@stdlib//") && api.has(name)) return { kind: "predeclared", name, api };
    const other = this.workspace.loaded(document, load.module);
    const exported = other && exportsOf(other).find(({ binding }) => binding.name === name);
    const binding = item.alias ? undefined : document.scopes.file.bindings.get(name);
    return exported ?? (binding && { kind: "variable", document, binding });
  }

  private keywordOf(document: Document, argument: KeywordArgument): Entity | undefined {
    const call = document.parentOf(argument);
    const callee = call?.kind === "Call" ? this.meaningOf(document, call.callee) : undefined;
    if (callee?.kind === "predeclared" && callee.name === "struct") return { kind: "field", document, argument };
    return slotsOf(this, callee).find(({ name, byKeyword }) => byKeyword && name === argument.keyword.name)?.entity;
  }
}
