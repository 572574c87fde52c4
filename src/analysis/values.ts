import path from "node:path";
import { memoize } from "../base/memo.js";
import { apiOf } from "../lucicfg/api.js";
import { Duration } from "../lucicfg/duration.js";
import { stdlibExports } from "../lucicfg/internal/stdlib.js";
import type { Api, ApiEntry } from "../lucicfg/schema/api.js";
import { literalValue, type NumberValue, type StringValue } from "../syntax/literals.js";
import { unparenthesized } from "../syntax/shapes.js";
import type { DictEntry, Expression } from "../syntax/tree.js";
import type { FileFacts } from "./file-facts.js";
import { type Definition, type FunctionValue, type Globals, globalsOf } from "./modules/summary.js";

/** A module in which names are looked up. */
interface Home {
  readonly path: string;
  readonly globals: Globals;
  /** In another package than the file that is checked. */
  readonly isForeign: boolean;
}

/** What a name or dotted name certainly stands for. */
export type Resolved =
  | StringValue
  | NumberValue
  | { readonly kind: "api"; readonly name: string; readonly entry: ApiEntry }
  | (FunctionValue & { readonly home: Home })
  | (Extract<Definition, { kind: "struct" }> & { readonly home: Home });

/** The value of an expression, where it can be told without running anything. */
export type Known =
  | StringValue
  | NumberValue
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "None" }
  | { readonly kind: "duration"; readonly milliseconds: bigint }
  | { readonly kind: "list" | "tuple"; readonly elements: readonly Expression[] }
  | { readonly kind: "dict"; readonly entries: readonly DictEntry[] };

const CONSTANTS: ReadonlyMap<string, Known> = new Map<string, Known>([
  ["True", { kind: "bool", value: true }],
  ["False", { kind: "bool", value: false }],
  ["None", { kind: "None" }],
]);

/** A name that takes more aliases, loads and members than this to follow is unknown. That also ends cycles. */
const MAX_STEPS = 100;

/** Follows globals that are bound once, loads, aliases and the fields of written-out structs, but never locals. */
export class Values {
  private readonly home: Home;
  private steps = 0;

  constructor(private readonly facts: FileFacts) {
    this.home = { path: facts.place.path, globals: globalsOf(facts.module), isForeign: false };
  }

  /** What lucicfg predeclares in this file. */
  get api(): Api {
    return apiOf(this.facts.place.path);
  }

  resolve(expression: Expression, depth = 0): Resolved | undefined {
    const node = unparenthesized(expression);
    if (node.kind === "Name")
      return this.facts.scopes.bindingOf(node)?.scope.node ? undefined : this.ownGlobal(node.name);
    const object = node.kind === "Dot" && depth < MAX_STEPS ? this.resolve(node.object, depth + 1) : undefined;
    return object && node.kind === "Dot" ? this.membersOf(object)(node.member) : undefined;
  }

  /** The dotted name of the part of lucicfg's API that an expression stands for. */
  apiName(expression: Expression): string | undefined {
    const resolved = this.resolve(expression);
    return resolved?.kind === "api" ? resolved.name : undefined;
  }

  known(expression: Expression): Known | undefined {
    const node = unparenthesized(expression);
    if (node.kind === "List" || node.kind === "Tuple")
      return { kind: node.kind === "List" ? "list" : "tuple", elements: node.elements };
    if (node.kind === "Dict") return { kind: "dict", entries: node.entries };
    if (node.kind === "Name" && CONSTANTS.has(node.name))
      return this.facts.scopes.bindingOf(node) ? undefined : CONSTANTS.get(node.name);
    if (node.kind === "Binary") {
      return node.operator === "*"
        ? (this.duration(node.left, node.right) ?? this.duration(node.right, node.left))
        : undefined;
    }
    const value = literalValue(node) ?? this.resolve(node);
    const milliseconds = millisecondsOf(value);
    if (milliseconds !== undefined) return { kind: "duration", milliseconds };
    return value?.kind === "string" || value?.kind === "number" ? value : undefined;
  }

  private duration(factor: Expression, unit: Expression): Known | undefined {
    const each = millisecondsOf(this.resolve(unit));
    const count = each === undefined ? undefined : (literalValue(factor) ?? this.resolve(factor));
    if (each === undefined || count?.kind !== "number" || typeof count.value !== "bigint") return undefined;
    return { kind: "duration", milliseconds: count.value * each };
  }

  private readonly ownGlobal = memoize((name: string): Resolved | undefined => {
    this.steps = 0;
    return this.global(this.home, name);
  });

  private readonly membersOf = memoize((object: Resolved) =>
    memoize((name: string): Resolved | undefined => {
      this.steps = 0;
      return this.member(object, name);
    }),
  );

  private global(home: Home, name: string): Resolved | undefined {
    return home.globals.has(name) ? this.follow(home, home.globals.get(name)) : this.inApi(name);
  }

  private inApi(name: string): Resolved | undefined {
    const entry = this.facts.environment.isLucicfg ? this.api.get(name) : undefined;
    return entry && { kind: "api", name, entry };
  }

  private member(object: Resolved | undefined, name: string): Resolved | undefined {
    if (object?.kind === "struct") return this.follow(object.home, object.fields.get(name));
    return object?.kind === "api" ? this.inApi(`${object.name}.${name}`) : undefined;
  }

  private follow(home: Home, definition: Definition | undefined): Resolved | undefined {
    if (!definition || ++this.steps > MAX_STEPS) return undefined;
    switch (definition.kind) {
      case "alias": {
        const [first = "", ...members] = definition.dottedName.split(".");
        return members.reduce((object, name) => this.member(object, name), this.global(home, first));
      }
      case "load":
        return this.loaded(home, definition.reference, definition.symbol);
      case "function":
      case "struct":
        return { ...definition, home };
      default:
        return definition;
    }
  }

  private loaded(home: Home, reference: string, symbol: string): Resolved | undefined {
    const { environment, place } = this.facts;
    if (!environment.isLucicfg) return undefined;
    const target = place.project.resolve(path.dirname(home.path), reference);
    if (target.kind === "stdlib") {
      return target.path === "builtins.star" && stdlibExports(target.path)?.includes(symbol)
        ? this.inApi(symbol)
        : undefined;
    }
    const summary = target.kind === "file" ? place.project.summary(target.path) : undefined;
    if (target.kind !== "file" || !summary?.exports.has(symbol)) return undefined;
    return this.global(
      { path: target.path, globals: summary.globals, isForeign: target.packageRoot !== environment.packageRoot },
      symbol,
    );
  }
}

/** For a constant such as `time.minute`. */
function millisecondsOf(resolved: Resolved | undefined): bigint | undefined {
  const constant =
    resolved?.kind === "api" && resolved.entry.kind === "value" ? resolved.entry.constant.value : undefined;
  return constant instanceof Duration ? constant.milliseconds : undefined;
}
