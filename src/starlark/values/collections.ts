// The mutable values. Their contents can become unknown; reading them then throws the doubt.
import { ProgramError } from "../errors.js";
import type { Site } from "../trace.js";
import type { Entry, HashKey, Unknown, Value } from "./value.js";

let latest = 0;

/** Numbers mutable values in the order of their making. Only that order is ever looked at. */
export function nextSerial(): number {
  return ++latest;
}

abstract class Mutable {
  abstract readonly type: string;
  readonly serial = nextSerial();
  isFrozen = false;
  /** How many loops are going over it. */
  loops = 0;
  /** Stands for whatever it may hold besides what is known. */
  unseen: Unknown | undefined = undefined;
  /** Unknown code may change it at any time, so nothing that it holds is known. */
  isLost = false;

  constructor(readonly origin: Site | undefined) {}

  requireMutable(): void {
    if (this.isLost && this.unseen) throw this.unseen.doubt;
    if (this.isFrozen)
      throw new ProgramError(
        `This ${this.type} is frozen, because its module has ended or it is part of a declaration. Change a copy of it.`,
      );
    if (this.loops > 0)
      throw new ProgramError(`This ${this.type} cannot be changed while a loop goes over it. Loop over a copy.`);
  }

  lose(unknown: Unknown): void {
    this.unseen = unknown;
    this.isLost = true;
  }
}

export class List extends Mutable {
  readonly type = "list";

  constructor(
    private items: Value[],
    origin?: Site,
  ) {
    super(origin);
  }

  get elements(): Value[] {
    if (this.unseen) throw this.unseen.doubt;
    return this.items;
  }

  /** The elements that are known. */
  get known(): readonly Value[] {
    return this.items;
  }

  override lose(unknown: Unknown): void {
    super.lose(unknown);
    this.items = [];
  }
}

abstract class Table extends Mutable {
  /** @param known The entries that it certainly has. */
  constructor(
    readonly known = new Map<HashKey, Entry>(),
    origin?: Site,
  ) {
    super(origin);
  }

  get entries(): Map<HashKey, Entry> {
    if (this.unseen) throw this.unseen.doubt;
    return this.known;
  }

  /** Undefined if it certainly has no such key. */
  find(hash: HashKey): Entry | undefined {
    const entry = this.known.get(hash);
    if (!entry && this.unseen) throw this.unseen.doubt;
    return entry;
  }

  /** A key that is already there keeps its place. */
  put(hash: HashKey, entry: Entry): void {
    this.requireMutable();
    const old = this.known.get(hash);
    this.known.set(hash, old ? { key: old.key, value: entry.value } : entry);
  }

  override lose(unknown: Unknown): void {
    super.lose(unknown);
    this.known.clear();
  }
}

export class Dict extends Table {
  readonly type = "dict";
}

/** A set is a dict whose values mean nothing. */
export class SetValue extends Table {
  readonly type = "set";
}

export type Collection = List | Dict | SetValue;

export function isCollection(value: Value): value is Collection {
  return value.type === "list" || value.type === "dict" || value.type === "set";
}

/** The collection that a host value wraps, or else the value itself. */
export function unwrapped(value: Value): Value {
  return (value.type === "host" && value.collection) || value;
}

/** The value, or an unknown one in place of a collection of which nothing is known. */
export function settled(value: Value): Value {
  return (isCollection(value) && value.isLost && value.unseen) || value;
}
