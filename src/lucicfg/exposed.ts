import { quoted } from "../base/wording.js";
import { Doubt } from "../starlark/errors.js";
import { str, textOf } from "../starlark/values/make.js";
import { type Str } from "../starlark/values/value.js";

/** What `-var` gives, by name. Both hold one byte in each character. */
export type VariableFlags = ReadonlyMap<string, string>;

/** The values of the variables with `expose_as`. */
export class ExposedVariables {
  /** The flags that the program has used. */
  readonly used = new Map<string, string>();

  /** @param flags Gives the flags of this run, or undefined if they are not known. */
  constructor(private readonly flags: () => VariableFlags | undefined) {}

  /** Undefined if the variable keeps its default. @throws Doubt */
  valueOf(name: string): Str | undefined {
    const flags = this.flags();
    if (!flags)
      throw new Doubt(
        `The variable ${quoted(textOf(name))} gets its value from \`-var\`, and no project.cfg records which flags were given.`,
        "Run `lucifmt generate` once.",
      );
    const value = flags.get(name);
    if (value === undefined) return undefined;
    this.used.set(name, value);
    return str(value);
  }
}
