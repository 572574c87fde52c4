// What hover, completion and signature help say about a thing.
import { docstringOf } from "../analysis/docstrings.js";
import { shortened } from "../base/wording.js";
import { plainDataOf, starlarkText } from "../lucicfg/plain-data.js";
import { METHODS_BY_TYPE } from "../starlark/builtins/members.js";
import { stringValue } from "../syntax/strings.js";
import type { Block } from "../syntax/tree.js";
import { type Entity, identityOf, type Names, type Predeclared, type UserFunction, type Variable } from "./names.js";
import { nameOf } from "./navigation.js";
import { factsOf, parameterFactsOf } from "./predeclared.js";
import { type Slot, slotsOf } from "./slots.js";

export interface Description {
  /** Starlark, such as a signature. */
  readonly code: string;
  /** The user's text, to be shown as it is. */
  readonly docstring?: string | undefined;
  /** Our own text, in which backticks mark code. */
  readonly notes?: readonly string[];
}

/** Without the margin of its later lines. */
export function docstringText(body: Block): string | undefined {
  const literal = docstringOf(body);
  const [first = "", ...rest] = literal ? stringValue(literal).split("\n") : [];
  const margin = Math.min(...rest.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return [first, ...rest.map((line) => line.slice(margin))].join("\n").trim() || undefined;
}

/** The entry of a parameter under `Args:`. */
function entryOf({ binding }: Variable): string | undefined {
  const { node } = binding.scope;
  const text = node?.kind === "Def" ? docstringText(node.body) : undefined;
  const entry = new RegExp(`^( +)\\**${binding.name}(?: *\\(.*?\\))?:(.*(?:\\n\\1 +.*)*)`, "m").exec(text ?? "");
  return entry?.[2]?.replace(/\s+/g, " ").trim();
}

export function describeSlot({ label, entity, isRequired }: Slot): Description {
  if (entity?.kind !== "api-parameter") return { code: label, docstring: entity && entryOf(entity) };
  const { of, name } = entity;
  const parameter = parameterFactsOf(entity);
  const state = parameter?.deprecated !== undefined ? "A deprecated" : isRequired ? "A required" : "A";
  const fallback = parameter?.default && ` = ${starlarkText(plainDataOf(parameter.default))}`;
  const successor = parameter?.deprecated ? ` Use ${parameter.deprecated}.` : "";
  const inherits = parameter?.inherits ? ` It has a default under \`${of.name}.defaults\`.` : "";
  const notes = [parameter?.about ?? [], `${state} parameter of \`${of.name}\`.${successor}${inherits}`].flat();
  return { code: [name, parameter?.type.name].filter(Boolean).join(": ") + (fallback ?? ""), notes };
}

/** @param name What the function is called where it is used. */
export function describeFunction(names: Names, name: string, meaning: UserFunction | Predeclared): Description {
  const slots = slotsOf(names, meaning).filter(({ isForwarded }) => !isForwarded);
  const signature = (labels: readonly string[]): string =>
    labels.join().length < 60
      ? `${name}(${labels.join(", ")})`
      : `${name}(\n${labels.map((each) => `    ${each},\n`).join("")})`;
  if (meaning.kind === "function") {
    const { node } = meaning;
    const docstring = node.kind === "Def" ? docstringText(node.body) : undefined;
    return { code: `def ${signature(slots.map(({ label }) => label))}`, docstring };
  }
  const facts = factsOf(meaning);
  const typed = slots.map((slot) => {
    const { code } = describeSlot(slot);
    return slot.entity && !slot.isRequired && !code.includes(" = ") ? `${code} = ...` : code;
  });
  const notes = [facts.about ?? [], facts.deprecated === undefined ? [] : "It is deprecated."].flat();
  const value = facts.value === undefined || facts.value === `"${meaning.name}"` ? "" : ` = ${facts.value}`;
  return { code: facts.signature ? signature(typed) : name + value, notes };
}

export function describeEntity(names: Names, given: Entity): Description {
  const entity = names.original(given);
  if (entity.kind === "predeclared") return describeFunction(names, entity.name, entity);
  const name = nameOf(entity);
  const owner = entity.kind === "variable" ? entity.binding.scope.node : undefined;
  const callee =
    entity.kind === "api-parameter"
      ? entity.of
      : owner &&
        owner.kind !== "Comprehension" &&
        ({ kind: "function", document: entity.document, node: owner } as const);
  const slot = slotsOf(names, callee || undefined).find(
    (each) => each.entity && identityOf(each.entity) === identityOf(entity),
  );
  if (slot || entity.kind === "api-parameter") return slot ? describeSlot(slot) : { code: name };
  const meaning = names.meaningOfEntity(entity);
  if (meaning?.kind === "function" || meaning?.kind === "predeclared")
    return describeFunction(names, meaning.kind === "function" ? name : meaning.name, meaning);
  const site = entity.kind === "field" ? entity.argument : entity.binding.sites[0]?.owner;
  const value = entity.kind === "variable" && !owner ? names.declared.valueOf(entity.document.file, name) : undefined;
  const [firstLine = name, more] = site ? entity.document.textOf(site).split("\n") : [];
  return {
    code: value === undefined ? shortened(firstLine, 200) + (more === undefined ? "" : " ...") : `${name} = ${value}`,
  };
}

/** A method of Starlark's own types. If the type is not known, that of each type that has one of this name. */
export function describeMethod(name: string, type: string | undefined): Description | undefined {
  const found = [...METHODS_BY_TYPE].flatMap(([each, methods]) => {
    const method = Object.hasOwn(methods, name) && (type ?? each) === each ? methods[name] : undefined;
    return method ? [{ each, ...method }] : [];
  });
  if (found.length === 0) return undefined;
  return {
    code: found.map(({ each, takes }) => `${each}.${name}(${takes.replaceAll("?", " = ...")})`).join("\n"),
    notes: found.map(({ each, about }) => (found.length > 1 ? `Of a ${each}: ${about}` : about)),
  };
}
