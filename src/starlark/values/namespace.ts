import type { HostValue } from "./host-value.js";
import type { Value } from "./value.js";

/** A read-only value with members, which are made when they are first used. */
export class Namespace implements HostValue {
  readonly type = "host";
  private readonly made = new Map<string, Value | undefined>();

  /** @param make Gives undefined if there is no such member. */
  constructor(
    readonly typeName: string,
    readonly description: string,
    readonly memberNames: () => readonly string[],
    private readonly make: (name: string) => Value | undefined,
  ) {}

  member(name: string): Value | undefined {
    const value = this.made.get(name) ?? this.make(name);
    if (value) this.made.set(name, value);
    return value;
  }
}
