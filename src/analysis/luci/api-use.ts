// A call of lucicfg's API as the checks on values see it, whether it was read from the text or met while running it.
import { hasStarArgument, unparenthesized } from "../../syntax/shapes.js";
import type { Expression, Span } from "../../syntax/tree.js";
import type { FileFacts } from "../file-facts.js";
import type { Known } from "../values.js";
import type { ApiCall } from "./api-calls.js";

export type Seen =
  | Exclude<Known, { kind: "list" | "tuple" | "dict" }>
  | { readonly kind: "list" | "tuple"; readonly elements: readonly Given[] }
  | { readonly kind: "dict"; readonly keys: readonly Given[]; readonly values: readonly Given[] }
  | { readonly kind: "role"; readonly name: string }
  | { readonly kind: "acl.entry"; readonly passed: ReadonlyMap<string, Given> };

/** An argument, or a part of one. */
export interface Given {
  /** Undefined if it is unknown, or of a kind that no check looks at. */
  readonly seen: Seen | undefined;
  /** The line that it is written on, if it is. */
  readonly line: number | undefined;
  report(message: string): void;
}

export interface GivenArgument extends Given {
  reportKeyword(message: string): void;
}

export interface ApiUse {
  /** The dotted name of the function. `luci.builder.defaults.P.set` counts as passing `P` to `luci.builder`. */
  readonly name: string;
  /** By parameter, in the order of the call. */
  readonly passed: ReadonlyMap<string, GivenArgument>;
  /** False if there may be more arguments. */
  readonly isComplete: boolean;
  report(message: string): void;
}

/** What a call counts as. */
export interface Credit {
  readonly name: string;
  /** The parameter that its argument counts as, if not its own. */
  readonly parameter: string | undefined;
}

export function creditOf(name: string): Credit {
  const parameter = name.endsWith(".set") ? /^luci\.builder\.defaults\.(\w+)\.set$/.exec(name)?.[1] : undefined;
  return { name: parameter === undefined ? name : "luci.builder", parameter };
}

/** Whether a value is true as a condition, if that is known. */
export function isTruthy(given: Given | undefined): boolean | undefined {
  const seen = given?.seen;
  if (!seen) return undefined;
  if ("value" in seen) return Boolean(seen.value);
  if ("elements" in seen) return seen.elements.length > 0;
  if (seen.kind === "dict") return seen.keys.length > 0;
  return seen.kind === "duration" ? seen.milliseconds !== 0 : seen.kind !== "None";
}

/** A call as the text of its file shows it. */
export function writtenUse(
  facts: FileFacts,
  { call, name, passed }: ApiCall,
  report: (span: Span, message: string) => void,
): ApiUse {
  const credit = creditOf(name);
  const written = new Map<string, GivenArgument>();
  passed.forEach(({ keyword, value }, parameter) =>
    written.set(credit.parameter ?? parameter, new Written(facts, value, keyword, report)),
  );
  return {
    name: credit.name,
    passed: written,
    isComplete: !hasStarArgument(call, "**"),
    report: (message) => report(call.callee, message),
  };
}

class Written implements GivenArgument {
  private known: { readonly seen: Seen | undefined } | undefined;

  constructor(
    private readonly facts: FileFacts,
    private readonly node: Expression,
    private readonly keyword: Span | undefined,
    private readonly reportAt: (span: Span, message: string) => void,
  ) {}

  get line(): number {
    return this.node.line;
  }

  get seen(): Seen | undefined {
    return (this.known ??= { seen: this.look() }).seen;
  }

  report(message: string): void {
    this.reportAt(this.node, message);
  }

  reportKeyword(message: string): void {
    this.reportAt(this.keyword ?? this.node, message);
  }

  private look(): Seen | undefined {
    const { facts, node } = this;
    const part = (each: Expression): Given => new Written(facts, each, undefined, this.reportAt);
    const known = facts.values.known(node);
    if (known && "elements" in known) return { kind: known.kind, elements: known.elements.map(part) };
    if (known?.kind === "dict")
      return {
        kind: "dict",
        keys: known.entries.map(({ key }) => part(key)),
        values: known.entries.map(({ value }) => part(value)),
      };
    if (known) return known;
    const inner = unparenthesized(node);
    const call = inner.kind === "Call" ? facts.apiCallAt(inner) : undefined;
    if (call?.name === "acl.entry") return { kind: "acl.entry", passed: writtenUse(facts, call, this.reportAt).passed };
    const name = facts.values.apiName(node);
    return name !== undefined && /^acl\.[A-Z]/.test(name) ? { kind: "role", name } : undefined;
  }
}
