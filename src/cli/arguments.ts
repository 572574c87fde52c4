import { parseArgs } from "node:util";
import { didYouMean, nearest } from "../base/suggest.js";
import { UsageError } from "../base/usage-error.js";
import { checkListFault } from "../lint/check-list.js";

/** Whether each option takes a value. */
export type OptionTypes<Name extends string> = Readonly<
  Record<Name, { readonly type: "boolean" | "string"; readonly short?: string }>
>;

/** A parsed command line. A value may start with `-`, and an option may be repeated. */
export class Arguments<Name extends string> {
  readonly positionals: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor(args: readonly string[], options: OptionTypes<Name>) {
    const types = new Map<string, OptionTypes<Name>[Name]>(Object.entries(options));
    for (const token of parseArgs({ args: [...args], options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.positionals.push(token.value);
      if (token.kind !== "option") continue;
      const type = types.get(token.name)?.type;
      const written = args[token.index]?.split("=")[0] ?? token.rawName;
      if (!type) {
        const meant = nearest(
          `--${written.replace(/^-+/, "")}`,
          [...types.keys()].map((name) => `--${name}`),
        );
        throw new UsageError(
          `There is no option ${written}.${didYouMean(types.has(written.slice(1)) ? { text: `-${written}` } : meant) || " See --help."}`,
        );
      }
      const swallowsOption = !token.inlineValue && token.value?.startsWith("--");
      if (type === "string" && (token.value === undefined || swallowsOption))
        throw new UsageError(`${written} needs a value.`);
      if (type === "boolean" && token.value !== undefined) throw new UsageError(`${written} takes no value.`);
      this.values.set(token.name, [...(this.values.get(token.name) ?? []), token.value ?? ""]);
    }
  }

  has(name: Name): boolean {
    return this.values.has(name);
  }

  all(name: Name): readonly string[] {
    return this.values.get(name) ?? [];
  }

  last(name: Name): string | undefined {
    return this.all(name).at(-1);
  }

  /** The items of every comma-separated check list that is given with an option. */
  checkList(name: Name): string[] {
    return this.all(name).flatMap(checkListOf);
  }
}

/** The items of a comma-separated check list. @throws UsageError */
export function checkListOf(value: string): string[] {
  const items = value
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  const fault = checkListFault(items);
  if (fault) throw new UsageError(`--checks: ${fault.message}`);
  return items;
}
