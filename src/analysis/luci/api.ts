import { loadData } from "../../base/packages.js";
import type { Signature } from "../signature.js";

export interface ApiEntry extends Signature {
  /** A `namespace` or `function` has exactly the members that are listed; those of a `value` are unknown. */
  readonly kind: "namespace" | "function" | "value";
  /** The members cannot be listed. */
  readonly open?: boolean;
  readonly deprecated?: readonly string[];
  /** The function as a whole is deprecated. */
  readonly obsolete?: boolean;
}

interface ApiData {
  readonly lucicfg_version: string;
  readonly universe: readonly string[];
  readonly module: Readonly<Record<string, ApiEntry>>;
  readonly package: Readonly<Record<string, ApiEntry>>;
  readonly stdlib_exports: Readonly<Record<string, readonly string[]>>;
}

/** What lucicfg predeclares in one kind of file, by dotted name. */
export type Api = ReadonlyMap<string, ApiEntry>;

export interface LuciFacts {
  /** The version of lucicfg that these facts describe. */
  readonly version: string;
  /** Starlark's own names. */
  readonly universe: readonly string[];
  readonly module: Api;
  /** For `PACKAGE.star`. */
  readonly package: Api;
  /** The exports of each file under `@stdlib//`. */
  readonly stdlib: ReadonlyMap<string, readonly string[]>;
}

let facts: LuciFacts | undefined;

/** Loaded when a file first needs them. */
export function luciFacts(): LuciFacts {
  if (!facts) {
    const data = loadData<ApiData>("./data/luci-api.json");
    facts = {
      version: data.lucicfg_version,
      universe: data.universe,
      module: new Map(Object.entries(data.module)),
      package: new Map(Object.entries(data.package)),
      stdlib: new Map(Object.entries(data.stdlib_exports)),
    };
  }
  return facts;
}

/** The names directly under a dotted name. Under the empty name are the predeclared ones. */
export function membersOf(api: Api, name: string): string[] {
  const prefix = name && `${name}.`;
  const below = [...api.keys()].filter((each) => each.startsWith(prefix));
  return below.map((each) => each.slice(prefix.length)).filter((member) => !member.includes("."));
}

export function isNewerThanKnown(version: string): boolean {
  const known = luciFacts().version.split(".").map(Number);
  const differences = version.split(".").map((part, index) => Number(part) - (known[index] ?? 0));
  return (differences.find((difference) => difference !== 0) ?? 0) > 0;
}

/** Names the version at the end of a message's first sentence, since users of an old binary may have other facts. */
export function asOfVersion(message: string): string {
  return message.replace(/\.(?= |$)/, ` in lucicfg ${luciFacts().version}.`);
}
