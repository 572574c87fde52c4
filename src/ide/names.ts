// What the names in a text stand for, for an editor. Where the text does not tell, it asks the last evaluation.
import * as Resolver from "../analysis/name-resolver.js";
import type { SeenFunction } from "../analysis/seen-function.js";
import type { BindingSite } from "../syntax/scopes.js";
import { dottedName, keywordArgument, localNameSpan } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Call, Expression, KeywordArgument, Load, LoadItem, Name } from "../syntax/tree.js";
import { ownStatements } from "../syntax/walk.js";
import type { Declared } from "./declared.js";
import type { Document, Occurrence, Passage } from "./document.js";
import { callsFedBy } from "./kwargs.js";
import { slotsOf } from "./slots.js";
import type { Workspace } from "./workspace.js";

export type Variable = Resolver.Variable<Document>;
export type Field = Resolver.Field<Document>;
export type UserFunction = Resolver.UserFunction<Document>;
export type Meaning = Resolver.Meaning<Document>;
export type Predeclared = Resolver.Predeclared;
export type ApiParameter = { readonly kind: "api-parameter"; readonly name: string; readonly of: Predeclared };

/** What several occurrences of a name can have in common. */
export type Entity = Variable | Field | Predeclared | ApiParameter;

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
    .filter(Resolver.isExported)
    .map((binding) => ({ kind: "variable", document, binding }));
}

export class Names extends Resolver.NameResolver<Document> {
  constructor(
    readonly workspace: Workspace,
    readonly declared: Declared,
  ) {
    super();
  }

  /**
   * A name that is loaded under its own spelling is the entity of the other file. An alias is a variable of its own.
   */
  entityOf(document: Document, { node }: Pick<Occurrence, "node">): Entity | undefined {
    if (node.kind === "Dot") return this.memberOf(this.meaningOf(document, node.object), node.member);
    const parent = document.parentOf(node);
    if (node.kind === "String") return parent?.kind === "LoadItem" ? this.itemOf(document, parent) : undefined;
    if (parent?.kind === "KeywordArgument" && parent.keyword === node) return this.keywordOf(document, parent);
    return this.variable(document, node);
  }

  /** Follows an alias in a `load` to what it loads. */
  original(entity: Entity): Entity {
    const at = entity.kind === "variable" ? entity.binding.sites[0]?.at : undefined;
    return (entity.kind === "variable" && at?.kind === "LoadItem" && this.itemOf(entity.document, at)) || entity;
  }

  meaningOfEntity(entity: Entity | undefined): Meaning | undefined {
    return entity?.kind === "api-parameter" ? undefined : this.meaningOfNamed(entity);
  }

  membersOf(meaning: Meaning | undefined): Map<string, Entity> {
    const members = memberNamesOf(meaning).map((name) => [name, this.memberOf(meaning, name)] as const);
    return new Map(members.flatMap(([name, member]) => (member ? [[name, member] as const] : [])));
  }

  /**
   * All that the callee of a call is, by its text or else as evaluation has seen it.
   * @param wrapped The function that the closure around the call has captured. Other closures of that code have others.
   */
  calleesOf(document: Document, { callee }: Call, wrapped?: SeenFunction): Meaning[] {
    const isWrapped = wrapped && callee.kind === "Name" && !!document.scopes.bindingOf(callee)?.scope.node;
    const meaning = isWrapped ? undefined : this.meaningOf(document, callee);
    if (meaning) return [meaning];
    const seen = isWrapped ? [wrapped] : this.declared.calleesAt(document.file, callee);
    return seen.flatMap((each) => this.meaningOfSeen(document, each) ?? []);
  }

  /** The function that evaluation has seen an expression to be, if it was always the same. */
  private observed(document: Document, node: Expression): Meaning | undefined {
    const parent = document.parentOf(node);
    const [called, other] =
      parent?.kind === "Call" && parent.callee === node ? this.declared.calleesAt(document.file, node) : [];
    if (called) return other ? undefined : this.meaningOfSeen(document, called);
    const global = this.globalPathOf(document, node);
    const seen = global && this.declared.functionCalled(...global);
    return seen && this.meaningOfSeen(document, seen);
  }

  /** For a global or a field of one: the file that defines the global, and the dotted name there. */
  globalPathOf(document: Document, node: Expression): [file: string, dottedName: string] | undefined {
    const [first, ...members] = dottedName(node)?.split(".") ?? [];
    const start = first === undefined ? undefined : document.pathTo(node.start).at(-1);
    const found = start?.kind === "Name" ? this.variable(document, start) : undefined;
    const global = found && this.original(found);
    if (global?.kind !== "variable" || global.binding.scope.node) return undefined;
    return [global.document.file, [global.binding.name, ...members].join(".")];
  }

  meaningOfSeen({ api }: Document, seen: SeenFunction): Meaning | undefined {
    if (seen.kind !== "function") return seen.kind === "message" ? seen : { ...seen, api };
    const at = this.declared.now(seen.at);
    const document = at && this.workspace.document(at.file);
    const node = at && document?.pathTo(at.start).findLast((each) => each.kind === "Def" || each.kind === "Lambda");
    return document && node && { kind: "function", document, node, isRule: seen.isRule, captured: seen.captured };
  }

  protected fileLoadedBy(document: Document, load: Load): Document | undefined {
    return this.workspace.loaded(document, load.module);
  }

  /** `+=` and its like leave a variable the same kind of thing. */
  protected trustedSiteOf({ binding }: Variable): BindingSite | undefined {
    const [first, second] = binding.sites.filter(({ owner }) => owner.kind !== "Assignment" || owner.operator === "=");
    return second ? undefined : first;
  }

  protected override follow(document: Document, node: Expression): Meaning | undefined {
    const isComprehension = node.kind === "Comprehension";
    if (node.kind === "Dict" || (isComprehension && node.body.kind === "DictEntry")) return { kind: "dict" };
    if (node.kind === "List" || isComprehension) return { kind: "list" };
    const written = super.follow(document, node);
    // Only evaluation knows what a closure has captured.
    const isClosure = written?.kind === "function" && !!written.document.scopes.around(written.node).parent?.node;
    return (!written || isClosure ? this.observed(document, node) : undefined) ?? written;
  }

  protected override resultOf(document: Document, call: Call, callee: Meaning | undefined): Meaning | undefined {
    if (callee?.kind === "function") {
      const { node } = callee;
      const results =
        node.kind === "Lambda"
          ? [node.body]
          : ownStatements(node.body).flatMap((each) => (each.kind === "Return" ? [each.value] : []));
      const result = results.length === 1 && results[0] ? this.meaningOf(callee.document, results[0]) : undefined;
      if (result?.kind !== "struct" || !callsFedBy(callee).includes(result.call)) return result;
      // As in `def enum(**kwargs): return struct(**kwargs)`, the keywords of this call become fields.
      const parameters = node.parameters.map(({ name, stars }) => (stars ? undefined : name?.name));
      const passed = Resolver.fieldsOf(document, call).filter(
        ({ argument }) => !parameters.includes(argument.keyword.name),
      );
      return { ...result, fields: [...result.fields, ...passed] };
    }
    const name = callee?.kind === "predeclared" ? callee.name : undefined;
    if (name === "struct") return super.resultOf(document, call, callee);
    if (name === "list" || name === "dict") return { kind: name };
    const [first] = call.args;
    const executed = name === "exec" && first?.kind === "String" && this.workspace.loaded(document, first);
    if (executed) return { kind: "module", document: executed };
    const body = name === "lucicfg.rule" ? keywordArgument(call, "impl") : undefined;
    const implementation = body && this.meaningOf(document, body.value);
    return implementation?.kind === "function" ? { ...implementation, isRule: true } : undefined;
  }

  private variable(document: Document, node: Name): Entity | undefined {
    const { scopes } = document;
    const own = this.namedBy(document, node.name, scopes.bindingAt(node) ?? scopes.bindingOf(node));
    const at = own?.kind === "variable" ? own.binding.sites[0]?.at : undefined;
    return own && at?.kind === "LoadItem" && !at.alias ? this.original(own) : own;
  }

  /** What an item of a `load` refers to. If that cannot be found, it is the variable of this file. */
  private itemOf(document: Document, item: LoadItem): Entity | undefined {
    const load = document.parentOf(item);
    const binding = item.alias ? undefined : document.scopes.file.bindings.get(stringValue(item.symbol));
    const loaded = load?.kind === "Load" ? this.loadedBy(document, load, item) : undefined;
    return loaded ?? (binding && { kind: "variable", document, binding });
  }

  private keywordOf(document: Document, argument: KeywordArgument): Entity | undefined {
    const call = document.parentOf(argument);
    if (call?.kind !== "Call") return undefined;
    const callee = this.meaningOf(document, call.callee);
    const slots = slotsOf(this, callee);
    const parameter = slots.find(({ name, byKeyword }) => byKeyword && name === argument.keyword.name)?.entity;
    const result = parameter ? undefined : this.resultOf(document, call, callee);
    return result?.kind === "struct" ? result.fields.find((field) => field.argument === argument) : parameter;
  }
}

function memberNamesOf(meaning: Meaning | undefined): readonly string[] {
  if (meaning?.kind === "module") return exportsOf(meaning.document).map(({ binding }) => binding.name);
  if (meaning?.kind === "predeclared") return meaning.api.membersOf(meaning.name);
  return meaning?.kind === "struct" ? meaning.fields.map(({ argument }) => argument.keyword.name) : [];
}
