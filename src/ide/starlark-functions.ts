import type { Signature } from "../analysis/signature.js";
import { loadData } from "../base/packages.js";

export interface StarlarkFunction extends Signature {
  readonly sentence: string;
}

/** What to tell of one of Starlark's own functions, such as `sorted`. */
export function starlarkFunction(name: string): StarlarkFunction | undefined {
  const all = loadData<Readonly<Record<string, StarlarkFunction>>>("./data/starlark-functions.json");
  return Object.hasOwn(all, name) ? all[name] : undefined;
}
