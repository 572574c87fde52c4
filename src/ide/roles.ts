import type { SeenFunction } from "../analysis/seen-function.js";
import { memoizeWeakly } from "../base/memo.js";
import { KINDS } from "../lucicfg/graph/kinds.js";
import type { Node, StringLiteral } from "../syntax/tree.js";
import type { Document } from "./document.js";
import { identityOf, type Meaning, type Names } from "./names.js";
import { passingsIn, type Passing } from "./passings.js";
import { parameterFactsOf } from "./predeclared.js";
import type { SeenPosition } from "./project-check/seen-positions.js";
import { slotAt, slotsOf, type Slot } from "./slots.js";

// What a string is for, going by where it is passed. That holds for code that did not run, and for a string that is new.

export interface Role {
  /** The kinds of node that it declares, and those that it may name. */
  readonly declares: readonly string[];
  readonly refersTo: readonly string[];
  /** The strings that lucicfg takes there, if it takes only some. */
  readonly choices: readonly string[];
  /** False if neither evaluation nor lucicfg's API tells what a string does there. */
  readonly isKnown: boolean;
}

/** A string is followed through this many arguments at most. */
const MAX_ARGUMENTS = 500;

/** The kinds of declaration that a kind of name stands for, if that is not the kind itself. */
const NAMED_BY: ReadonlyMap<string, readonly string[]> = new Map([
  [KINDS.BUILDER_REF, [KINDS.BUILDER]],
  [KINDS.TRIGGERER, [KINDS.BUILDER, KINDS.GITILES_POLLER]],
  [KINDS.REALM, [KINDS.REALM, KINDS.BUCKET]],
]);

/** Follows a string through wrappers, until it comes to an argument at which evaluation has seen names, or to the API. */
export function roleOf(names: Names, start: Document, literal: StringLiteral): Role {
  const role = {
    declares: new Array<string>(),
    refersTo: new Array<string>(),
    choices: new Array<string>(),
    isKnown: false,
  };
  const values = new Map<Node, Document>([[literal, start]]);
  for (const [value, document] of values) {
    const passing = passingsIn(document.module).get(value.start);
    if (!passing || values.size > MAX_ARGUMENTS) continue;
    for (const callee of names.calleesOf(document, passing.call)) {
      const slot = slotAt(slotsOf(names, callee), passing.label);
      const seen = seenLike(names, document, keyOf(callee, slot, passing), [passing.label, slot?.name]);
      const named = seen.filter(({ declares, refersTo }) => declares.length + refersTo.length > 0);
      role.declares.push(...named.flatMap(({ declares }) => declares));
      role.refersTo.push(...named.flatMap(({ refersTo }) => refersTo));
      // Starlark's own functions hand their arguments on, and one use of a parameter does not tell what the others do.
      const isOfApi =
        slot?.entity?.kind === "api-parameter" ? !!parameterFactsOf(slot.entity) : callee.kind === "message";
      role.isKnown ||= named.length > 0 || (value === literal && (seen.length > 0 || isOfApi));

      const entity = passing.part === "" ? slot?.entity : undefined;
      if (entity?.kind === "variable" && named.length === 0)
        for (const { name } of entity.binding.reads) values.set(name, entity.document);
      const parameter = entity?.kind === "api-parameter" ? parameterFactsOf(entity) : undefined;
      role.refersTo.push(...(parameter?.type.refersTo ?? []).flatMap((kind) => NAMED_BY.get(kind) ?? kind));
      role.choices.push(...(parameter?.choices ?? []).flatMap(({ name }) => /^"(.*)"$/.exec(name)?.[1] ?? []));
    }
  }
  // A wrapper also hands the name that it declares to what refers to it.
  return { ...role, refersTo: role.declares.length > 0 ? [] : role.refersTo };
}

/** The same for arguments that end up in the same parameter, whichever wrapper they are given to. */
function keyOf(callee: Meaning, slot: Slot | undefined, { label, part }: Pick<Passing, "label" | "part">): string {
  if (slot?.entity) return identityOf(slot.entity) + part;
  if (slot?.takenAt) return `${slot.takenAt.document.realFile}:${slot.takenAt.start}${part}`;
  if (callee.kind === "function") return `${callee.document.realFile}:${callee.node.start}(${label})${part}`;
  return `${"name" in callee ? callee.name : ""}(${label})${part}`;
}

/** The positions that evaluation has seen under a key. @param labels Under which that may have been written. */
function seenLike(names: Names, document: Document, key: string, labels: readonly unknown[]): SeenPosition[] {
  const mayMatch = ({ label, declares, refersTo }: SeenPosition): boolean =>
    labels.includes(label) || (typeof label === "number" && declares.length + refersTo.length > 0);
  return names.declared.positions.flatMap(([seen, positions]) => {
    const candidates = positions.filter(mayMatch);
    const callee = candidates.length > 0 ? names.meaningOfSeen(document, seen) : undefined;
    if (!callee) return [];
    const known = slotsByFunction(names);
    const slots = known.get(seen) ?? slotsOf(names, callee);
    known.set(seen, slots);
    return candidates.filter((each) => keyOf(callee, slotAt(slots, each.label), each) === key);
  });
}

const slotsByFunction = memoizeWeakly<Names, Map<SeenFunction, Slot[]>>(() => new Map());
