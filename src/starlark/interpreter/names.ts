import type { Binding } from "../../syntax/scopes.js";
import type { Name } from "../../syntax/tree.js";
import { UNIVERSE } from "../builtins/universe.js";
import { ProgramError } from "../errors.js";
import type { Site } from "../trace.js";
import { textOf } from "../values/make.js";
import type { Value } from "../values/value.js";
import type { Compiler } from "./compiler.js";
import type { Evaluate, Frame } from "./frame.js";
import type { Owner } from "./layout.js";

/** Reads a name. The host's names come before those of the universe, which it may replace. */
export function compileName(node: Name, binding: Binding | undefined, compiler: Compiler): Evaluate {
  const { name } = node;
  if (!binding) {
    const site = compiler.site(node);
    const builtin = UNIVERSE.get(name);
    // This is the same text, but the shared copy of it, which the host finds sooner.
    const key = textOf(compiler.bytesOf(name));
    return (frame) => {
      const value = frame.thread.host.predeclared(key, site) ?? builtin;
      if (value) return imported(value, site, frame);
      return frame.recover(new ProgramError(`\`${name}\` is not defined.`, { category: "undefined-name" }), site);
    };
  }
  const read = compileVariable(node, binding, compiler);
  if (binding.sites[0]?.owner.kind !== "Load") return read;
  const site = compiler.site(node);
  return (frame) => imported(read(frame), site, frame);
}

/** A predeclared or loaded name that is unknown becomes a gap only when it is read. */
function imported(value: Value, site: Site, frame: Frame): Value {
  return value.type === "unknown" ? frame.thread.fromHost(value, frame.traceAt(site)) : value;
}

function compileVariable(node: Name, binding: Binding, compiler: Compiler): Evaluate {
  const variable = compiler.layout.variableOf(binding);
  // Most of what a program does is to read a local or a global, so these two need no further call.
  const { owner, slot } = variable;
  if (owner === compiler.owner) return (frame) => frame.slots[slot] ?? unassigned(node, owner, compiler, frame);
  if (owner === undefined) return (frame) => frame.module.slots[slot] ?? unassigned(node, owner, compiler, frame);
  const read = compiler.layout.reader(variable, compiler.owner);
  return (frame) => read(frame) ?? unassigned(node, owner, compiler, frame);
}

function unassigned(node: Name, owner: Owner, compiler: Compiler, frame: Frame): Value {
  const message = `\`${node.name}\` is used before it has a value. Assign it earlier${owner ? ", on every path" : ""}.`;
  return frame.recover(new ProgramError(message), compiler.site(node));
}
