import { Methods } from "../../starlark/builtins/define.js";
import { ProgramError } from "../../starlark/errors.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import { bool, textIn, textOf } from "../../starlark/values/make.js";
import type { HashKey, Value } from "../../starlark/values/value.js";
import { ANY_KIND } from "./kinds.js";
import type { Key } from "./node.js";

/** What a rule returns: keys of different kinds. */
export class Keyset implements HostValue {
  readonly type = "host";
  readonly typeName = "struct";

  constructor(readonly keys: readonly Key[]) {}

  get description(): string {
    const [first] = this.keys;
    return `the result of \`${first?.node.declaration?.rule ?? textOf(first?.kind ?? "")}\``;
  }

  /** Undefined if it certainly has no key of the kind. */
  find(kind: string): Key | undefined {
    return this.keys.find((key) => key.kind === kind) ?? this.keys.find((key) => key.kind === ANY_KIND);
  }

  /** @throws ProgramError */
  get(kind: string, culprit?: Value): Key {
    const key = this.find(kind);
    if (!key)
      throw new ProgramError(`There is no key of the kind \`${textOf(kind)}\` in ${this.description}.`, { culprit });
    return key;
  }

  hashKey(): HashKey {
    return this;
  }

  escape(): void {
    for (const { node } of this.keys) node.hasEscaped = true;
  }

  memberNames(): string[] {
    return METHODS.names;
  }

  member(name: string): Value | undefined {
    return METHODS.of(this, name);
  }
}

function kindIn(value: Value): string {
  if (value.type === "unknown") throw value.doubt;
  return value.type === "string" ? value.value : (textIn(value) ?? "\0");
}

const METHODS = new Methods<Keyset>({
  get: {
    takes: "kind",
    byName: true,
    about: "Gives its key of a kind, and fails if it has none.",
    effect: "shares",
    run: ({ self }, kind) => self.get(kindIn(kind), kind),
  },
  has: {
    takes: "kind",
    byName: true,
    about: "Tells whether it has a key of a kind.",
    run({ self }, kind) {
      const key = self.find(kindIn(kind));
      if (key?.kind === ANY_KIND && key.doubt) throw key.doubt;
      return bool(!!key);
    },
  },
});
