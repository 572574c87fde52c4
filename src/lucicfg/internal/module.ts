import { type Definition, type Definitions, Methods } from "../../starlark/builtins/define.js";
import { notModelled } from "../../starlark/errors.js";
import type { HostValue } from "../../starlark/values/host-value.js";
import type { Effect, HashKey, Value } from "../../starlark/values/value.js";
import type { Script } from "../script.js";

/** A struct of functions that a file under `@stdlib//internal` exports, such as `graph`. */
export class InternalModule implements HostValue {
  readonly type = "host";
  readonly typeName = "struct";
  readonly description: string;
  readonly effect: Effect;

  constructor(
    name: string,
    readonly script: Script,
    private readonly methods: Methods<InternalModule>,
    private readonly constants: ReadonlyMap<string, Value> = new Map(),
  ) {
    this.description = `\`${name}\``;
    this.effect = Object.values(methods.definitions).some(({ effect }) => effect === "acts") ? "acts" : "shares";
  }

  hashKey(): HashKey {
    return this;
  }

  memberNames(): string[] {
    return [...this.methods.names, ...this.constants.keys()];
  }

  member(name: string): Value | undefined {
    return this.constants.get(name) ?? this.methods.of(this, name);
  }
}

/** lucicfg has these functions in Starlark, so each parameter can be given by name. They pay for their own work. */
export function internalFunctions(definitions: Definitions<InternalModule>): Methods<InternalModule> {
  const entries = Object.entries(definitions).map(
    ([name, each]) => [name, { byName: true, isQuick: true, ...each }] as const,
  );
  return new Methods(Object.fromEntries(entries));
}

/** For a function whose result lucifmt does not work out. */
export function unmodelled(name: string, takes: string, about: string): Definition<InternalModule> {
  return { takes, about, run: ({ thread }) => notModelled(`\`${name}\``, thread.here).data };
}
