import path from "node:path";
import { memoize, memoizeWeakly } from "../base/memo.js";
import { apiOf } from "../lucicfg/api.js";
import { Duration } from "../lucicfg/duration.js";
import type { Api, ApiEntry } from "../lucicfg/schema/api.js";
import { literalValue, type NumberValue, type StringValue } from "../syntax/literals.js";
import { type BindingSite, scopesOf } from "../syntax/scopes.js";
import { unparenthesized } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { DictEntry, Expression, Load, Module } from "../syntax/tree.js";
import type { FileFacts } from "./file-facts.js";
import { type Home, type Meaning, NameResolver, type Predeclared, type Variable } from "./name-resolver.js";

/** The file that is checked, or one that it loads. */
interface CheckedModule extends Home {
  readonly path: string;
  readonly topLevel: ReadonlySet<unknown>;
  /** In another package than the file that is checked. */
  readonly isForeign: boolean;
}

/** What a name or dotted name certainly stands for. */
export type Resolved =
  | Exclude<Meaning<CheckedModule>, Predeclared>
  | { readonly kind: "api"; readonly name: string; readonly entry: ApiEntry };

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

/** What checks can be certain of. It follows globals that are assigned once, at top level, and never locals. */
export class Values extends NameResolver<CheckedModule> {
  private readonly home: CheckedModule;
  private readonly loaded = new Map<Load, CheckedModule | undefined>();

  constructor(private readonly facts: FileFacts) {
    super();
    this.home = checkedModule(facts.place.path, facts.module, false);
  }

  /** What lucicfg predeclares in this file. */
  get api(): Api {
    return this.home.api;
  }

  /** Many checks ask about the same callee. */
  readonly resolve = memoize((expression: Expression): Resolved | undefined => {
    const node = unparenthesized(expression);
    const meaning = node.kind === "Name" || node.kind === "Dot" ? this.meaningOf(this.home, node) : undefined;
    if (meaning?.kind !== "predeclared") return meaning;
    const entry = this.facts.environment.isLucicfg ? this.api.get(meaning.name) : undefined;
    return entry && { kind: "api", name: meaning.name, entry };
  });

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

  protected trustedSiteOf({ document, binding: { sites } }: Variable<CheckedModule>): BindingSite | undefined {
    const [site] = sites;
    return sites.length === 1 && document.topLevel.has(site?.owner) ? site : undefined;
  }

  protected fileLoadedBy(document: CheckedModule, load: Load): CheckedModule | undefined {
    if (!this.loaded.has(load)) this.loaded.set(load, this.open(document, load));
    return this.loaded.get(load);
  }

  private open(document: CheckedModule, load: Load): CheckedModule | undefined {
    const { environment, place } = this.facts;
    if (!environment.isLucicfg) return undefined;
    const target = place.project.resolve(path.dirname(document.path), stringValue(load.module));
    if (target.kind !== "file") return undefined;
    const parsed = place.project.parsed(target.path);
    return parsed && checkedModule(target.path, parsed.module, target.packageRoot !== environment.packageRoot);
  }
}

function checkedModule(file: string, module: Module, isForeign: boolean): CheckedModule {
  return { path: file, scopes: scopesOf(module), api: apiOf(file), topLevel: topLevelOf(module), isForeign };
}

const topLevelOf = memoizeWeakly((module: Module): ReadonlySet<unknown> => new Set(module.body.statements));

/** For a constant such as `time.minute`. */
function millisecondsOf(resolved: Resolved | undefined): bigint | undefined {
  const constant =
    resolved?.kind === "api" && resolved.entry.kind === "value" ? resolved.entry.constant.value : undefined;
  return constant instanceof Duration ? constant.milliseconds : undefined;
}
