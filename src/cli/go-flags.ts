import { addTo } from "../base/multimap.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { UsageError } from "../base/usage-error.js";

/** A command line as Go's `flag` package reads it, except that flags may also follow paths, as lucicfg allows. */
export class GoFlags<Name extends string> {
  readonly positionals: string[] = [];
  private readonly values = new Map<string, string[]>();

  /** @throws UsageError */
  constructor(argv: readonly string[], switches: readonly Name[], withValue: readonly Name[]) {
    const [isSwitch, takesValue] = [new Set<string>(switches), new Set<string>(withValue)];
    const pending = argv.toReversed();
    for (let argument = pending.pop(); argument !== undefined; argument = pending.pop()) {
      const [, name, inline] = /^--?([^-=][^=]*)(?:=([^]*))?$/.exec(argument) ?? [];
      if (argument === "--") this.positionals.push(...pending.splice(0).reverse());
      else if (name === undefined) this.positionals.push(argument);
      else if (isSwitch.has(name)) addTo(this.values, name, inline ?? "true");
      else if (takesValue.has(name))
        addTo(this.values, name, inline ?? pending.pop() ?? refuse(`-${name} needs a value.`));
      else
        refuse(`There is no flag -${name}.${didYouMean(nearest(name, [...switches, ...withValue])) || " See -help."}`);
    }
  }

  /** The last value that was given. */
  value(name: Name): string | undefined {
    return this.all(name).at(-1);
  }

  all(name: Name): readonly string[] {
    return this.values.get(name) ?? [];
  }

  isOn(name: Name): boolean {
    return booleanOf(this.value(name) ?? "false") ?? refuse(`-${name} takes no value but \`true\` or \`false\`.`);
  }
}

export function booleanOf(value: string): boolean | undefined {
  return /^(?:true|t|1)$/i.test(value) || (/^(?:false|f|0)$/i.test(value) ? false : undefined);
}

function refuse(message: string): never {
  throw new UsageError(message);
}
