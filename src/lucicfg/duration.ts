import { notModelled, ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { NOT_A_STRING } from "../starlark/values/hash.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { int } from "../starlark/values/make.js";
import { onInts } from "../starlark/values/numbers.js";
import type { HashKey, Value } from "../starlark/values/value.js";

export const SECOND = 1000n;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;

/** Beyond this, Go's own durations overflow. */
const MAX_PRINTED = 9_000_000_000_000n;

export class Duration implements HostValue {
  readonly type = "host";
  readonly typeName = "duration";
  readonly description = "a duration";

  constructor(readonly milliseconds: bigint) {
    if (milliseconds !== BigInt.asIntN(128, milliseconds)) throw notModelled("durations that are this long");
  }

  /** As Go prints it, such as `1h30m0s`. */
  repr(): string {
    const { milliseconds } = this;
    const total = milliseconds < 0n ? -milliseconds : milliseconds;
    if (total > MAX_PRINTED) throw notModelled("how such a long duration is printed");
    const hours = total >= HOUR ? `${total / HOUR}h` : "";
    const minutes = total >= MINUTE ? `${(total % HOUR) / MINUTE}m` : "";
    const text = total > 0n && total < SECOND ? `${total}ms` : `${hours}${minutes}${Number(total % MINUTE) / 1000}s`;
    return milliseconds < 0n ? `-${text}` : text;
  }

  truth(): boolean {
    return this.milliseconds !== 0n;
  }

  equals(other: HostValue): boolean {
    return this.compare(other) === 0;
  }

  compare(other: HostValue): number | undefined {
    return other instanceof Duration ? Number(this.milliseconds - other.milliseconds) : undefined;
  }

  hashKey(): HashKey {
    return `${NOT_A_STRING}duration ${this.milliseconds}`;
  }

  unary(operator: string): Value | undefined {
    return operator === "~" ? undefined : new Duration(operator === "-" ? -this.milliseconds : this.milliseconds);
  }

  binary(written: string, other: Value, isLeft: boolean, { budget }: Thread): Value | undefined {
    const operator = written === "/" ? "//" : written;
    const apply = (operand: bigint): bigint => onInts(operator, this.milliseconds, operand, budget);
    if (other instanceof Duration) {
      if (operator === "+" || operator === "-") return new Duration(apply(other.milliseconds));
      return operator === "//" || operator === "%" ? int(apply(other.milliseconds)) : undefined;
    }
    if (other.type !== "int") return undefined;
    if (operator === "+" || operator === "-")
      throw new ProgramError(
        `\`${operator}\` cannot be applied to a duration and an int. Give the number a unit, as in \`5 * time.minute\`.`,
      );
    return operator === "*" || (operator === "//" && isLeft) ? new Duration(apply(other.value)) : undefined;
  }
}
