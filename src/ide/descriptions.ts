// What hover, completion and signature help say about a thing.
import { docstringOf } from "../analysis/docstrings.js";
import { shortened } from "../base/wording.js";
import { plainDataOf } from "../lucicfg/plain-data.js";
import { METHODS_BY_TYPE } from "../starlark/builtins/members.js";
import { stringValue } from "../syntax/strings.js";
import type { Block } from "../syntax/tree.js";
import { docstringEntryOf } from "./docstring-entry.js";
import { type Entity, identityOf, type Names, type Predeclared, type UserFunction } from "./names.js";
import { nameOf } from "./navigation.js";
import { factsOf, parameterFactsOf } from "./predeclared.js";
import { writtenAs } from "./project-check/value-text.js";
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

export function describeSlot({ label, entity, isRequired }: Slot): Description {
  if (entity?.kind !== "api-parameter") return { code: label, docstring: entity && docstringEntryOf(entity)?.text };
  const { of, name } = entity;
  const parameter = parameterFactsOf(entity);
  const kind = isRequired ? "A required" : "A";
  const state = parameter?.deprecated === undefined ? kind : "A deprecated";
  const fallback = parameter?.default && ` = ${writtenAs(plainDataOf(parameter.default), parameter.choices)}`;
  const successor = parameter?.deprecated ? ` Use ${parameter.deprecated}.` : "";
  const inherits = parameter?.inherits ? ` It has a default under \`${of.name}.defaults\`.` : "";
  const notes = [parameter?.about ?? [], `${state} parameter of \`${of.name}\`.${successor}${inherits}`].flat();
  return { code: [name, parameter?.type.name].filter(Boolean).join(": ") + (fallback ?? ""), notes };
}

/** Of the parameters that a closure passes on. */
const MAX_SHOWN = 20;

/** Its own parameters. Those of a closure say little, so what it passes on takes the place of its `**kwargs`. */
function shownSlots(names: Names, meaning: UserFunction | Predeclared): Slot[] {
  const all = slotsOf(names, meaning);
  const own = all.filter(({ isForwarded }) => !isForwarded);
  const isClosure = meaning.kind === "function" && !!meaning.document.scopes.around(meaning.node).parent?.node;
  return isClosure && own.length < all.length ? all.filter(({ name }) => !name.startsWith("**")) : own;
}

/** @param name What the function is called where it is used. */
export function describeFunction(names: Names, name: string, meaning: UserFunction | Predeclared): Description {
  const slots = shownSlots(names, meaning);
  const signature = (labels: readonly string[]): string =>
    labels.join().length < 60
      ? `${name}(${labels.join(", ")})`
      : `${name}(\n${labels.map((each) => `    ${each},\n`).join("")})`;
  if (meaning.kind === "function") {
    const { node } = meaning;
    const docstring = node.kind === "Def" ? docstringText(node.body) : undefined;
    const isCut = slots.length > MAX_SHOWN && slots.some(({ isForwarded }) => isForwarded);
    const labels = slots.map(({ label }) => label);
    return { code: `def ${signature(isCut ? [...labels.slice(0, MAX_SHOWN), "..."] : labels)}`, docstring };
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

/** @param seenValue What evaluation has seen it to be, where it is used. */
export function describeEntity(names: Names, given: Entity, seenValue?: string): Description {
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
  const value = entity.kind === "variable" && !owner ? names.declared.valueOf(entity.document.file, name) : seenValue;
  const [firstLine = name, more] = site ? entity.document.textOf(site).split("\n") : [];
  return {
    code: value === undefined ? shortened(firstLine, 200) + (more === undefined ? "" : " ...") : `${name} = ${value}`,
  };
}

/** A method of Starlark's own types. If the type is not known, that of each type that has one of this name. */
export function methodsCalled(
  name: string,
  type: string | undefined,
): { each: string; takes: string; about: string }[] {
  return [...METHODS_BY_TYPE].flatMap(([each, methods]) => {
    const method = Object.hasOwn(methods, name) && (type ?? each) === each ? methods[name] : undefined;
    return method ? [{ each, ...method }] : [];
  });
}

export function describeMethod(name: string, type: string | undefined): Description | undefined {
  const found = methodsCalled(name, type);
  if (found.length === 0) return undefined;
  return {
    code: found.map(({ each, takes }) => `${each}.${name}(${takes.replaceAll("?", " = ...")})`).join("\n"),
    notes: found.map(({ each, about }) => (found.length > 1 ? `Of a ${each}: ${about}` : about)),
  };
}
