import type { Binding } from "../../syntax/scopes.js";
import type { Name } from "../../syntax/tree.js";
import { UNIVERSE } from "../builtins/universe.js";
import { ProgramError } from "../errors.js";
import type { Compiler } from "./compiler.js";
import type { Evaluate } from "./frame.js";

/** Reads a name. The host's names come before those of the universe, which it may replace. */
export function compileName(node: Name, binding: Binding | undefined, compiler: Compiler): Evaluate {
  const { name } = node;
  if (!binding) {
    const site = compiler.site(node);
    const builtin = UNIVERSE.get(name);
    return (frame) =>
      frame.thread.host.predeclared(name, site) ??
      builtin ??
      frame.recover(new ProgramError(`\`${name}\` is not defined.`, { category: "undefined-name" }), site);
  }
  const variable = compiler.layout.variableOf(binding);
  const read = compiler.layout.reader(variable, compiler.owner);
  const unassigned = (): ProgramError =>
    new ProgramError(
      `\`${name}\` is used before it has a value. Assign it earlier${variable.owner ? ", on every path" : ""}.`,
    );
  return (frame) => read(frame) ?? frame.recover(unassigned(), compiler.site(node));
}
