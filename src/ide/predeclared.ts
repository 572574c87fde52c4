// What is known of a name that lucicfg or Starlark predeclares.

import { plainDataOf, starlarkText } from "../lucicfg/plain-data.js";
import type { FunctionSchema } from "../lucicfg/schema/function.js";
import { signatureOfDefinition } from "../starlark/builtins/define.js";
import { FUNCTIONS } from "../starlark/builtins/universe.js";
import type { Signature } from "../starlark/signature.js";
import type { ApiParameter, Predeclared } from "./names.js";

export interface PredeclaredFacts {
  readonly about: string | undefined;
  /** For a constant, as text. */
  readonly value?: string | undefined;
  /** Undefined if it is no function. */
  readonly signature: Signature | undefined;
  readonly parameters: FunctionSchema["parameters"];
  /** What to use in its place, if it is deprecated. */
  readonly deprecated: string | undefined;
}

export function factsOf({ api, name }: Predeclared): PredeclaredFacts {
  const entry = api.get(name);
  if (entry?.kind === "function") {
    const { about, binder, parameters, deprecated } = entry.schema;
    return { about, signature: binder.signature, parameters, deprecated };
  }
  const own = Object.hasOwn(FUNCTIONS.definitions, name) ? FUNCTIONS.definitions[name] : undefined;
  const about = entry?.kind === "value" ? entry.constant.about : own?.about;
  const value = entry?.kind === "value" ? starlarkText(plainDataOf(entry.constant.value), 80) : undefined;
  return { about, value, signature: own && signatureOfDefinition(own), parameters: {}, deprecated: undefined };
}

export function parameterFactsOf({ of, name }: ApiParameter): FunctionSchema["parameters"][string] | undefined {
  return factsOf(of).parameters[name];
}
