import { memoizeWeakly } from "../base/memo.js";
import { repeats } from "../base/repeats.js";
import { quoted } from "../base/wording.js";
import { notModelled, ProgramError } from "../starlark/errors.js";
import {
  camelCase,
  type EnumData,
  type FieldData,
  type FileData,
  type FileSet,
  type MessageData,
} from "./descriptors.js";
import { isScalarType } from "./scalars.js";

export interface Field extends Omit<FieldData, "oneof" | "jsonName" | "repeated"> {
  readonly owner: MessageSchema;
  readonly shape: "single" | "list" | "map";
  readonly jsonName: string;
  /** All fields of its oneof. */
  readonly oneof: readonly string[] | undefined;
}

export interface MessageSchema {
  readonly name: string;
  readonly file: FileData;
  readonly types: ProtoTypes;
  /** In the order of their declaration. */
  readonly fields: ReadonlyMap<string, Field>;
  readonly reserved: readonly string[];
}

/** The files that have been registered with one loader, and their types. */
export class ProtoTypes {
  private readonly sets = new Set<FileSet>();
  private readonly files = new Map<string, FileData>();
  /** The file of each message and enum. */
  private readonly homes = new Map<string, FileData>();
  private readonly schemas = new Map<string, MessageSchema>();

  /**
   * @param base What it has from the start.
   * @param mayGrow Whether these are the host's own types, which are sound, and which a later version may extend.
   */
  constructor(
    private readonly base?: ProtoTypes,
    readonly mayGrow = false,
  ) {}

  /** @throws ProgramError, Doubt */
  add({ closure }: FileSet): void {
    for (const set of closure.filter((each) => !this.sets.has(each) && !this.base?.sets.has(each))) {
      for (const file of set.files) this.addFile(file);
      this.sets.add(set);
    }
  }

  get paths(): string[] {
    return [...(this.base?.paths ?? []), ...this.files.keys()];
  }

  file(path: string): FileData | undefined {
    return this.files.get(path) ?? this.base?.file(path);
  }

  /** These types or their base, whichever has registered a file. */
  ownerOf(path: string): ProtoTypes | undefined {
    return this.files.has(path) ? this : this.base?.ownerOf(path);
  }

  message(name: string): MessageSchema | undefined {
    const known = this.schemas.get(name);
    if (known) return known;
    const file = this.homes.get(name);
    if (!file) return this.base?.message(name);
    const data = Object.hasOwn(file.messages, name) ? file.messages[name] : undefined;
    if (data) this.schemas.set(name, this.define(name, data, file));
    return this.schemas.get(name);
  }

  enum(name: string): EnumData | undefined {
    const { enums = {} } = this.homeOf(name) ?? {};
    return Object.hasOwn(enums, name) ? enums[name] : undefined;
  }

  private homeOf(name: string): FileData | undefined {
    return this.homes.get(name) ?? this.base?.homeOf(name);
  }

  private addFile(file: FileData): void {
    const refuse = (problem: string): ProgramError =>
      new ProgramError(`${quoted(file.name)} cannot be registered: ${problem}.`);
    if (file.syntax === "editions") throw notModelled("`.proto` files that use editions");
    if (this.file(file.name)) throw refuse("another descriptor set has a file of that name");
    for (const name of [...Object.keys(file.messages), ...Object.keys(file.enums)]) {
      const other = this.homeOf(name);
      if (other) throw refuse(`\`${name}\` is already defined in ${quoted(other.name)}`);
      this.homes.set(name, file);
    }
    this.files.set(file.name, file);
    for (const [owner, { fields }] of this.mayGrow ? [] : Object.entries(file.messages)) {
      const dangling = fields.find(({ type }) => !isScalarType(type) && !this.homeOf(type));
      if (dangling) throw refuse(`nothing defines \`${dangling.type}\`, the type of \`${owner}.${dangling.name}\``);
      const [twice] = [...repeats(fields, ({ name }) => name), ...repeats(fields, ({ number }) => String(number))];
      if (twice) throw refuse(`\`${owner}\` has the field \`${twice.key}\` twice`);
      if (fields.some(({ number }) => number < 1)) throw refuse(`a field of \`${owner}\` has no number`);
    }
  }

  private define(name: string, data: MessageData, file: FileData): MessageSchema {
    const fields = new Map<string, Field>();
    const owner = { name, file, types: this, fields, reserved: data.reserved ?? [] };
    for (const field of data.fields) {
      const members = data.fields.filter(({ oneof }) => oneof === field.oneof).map((each) => each.name);
      const container = field.repeated ? "list" : "single";
      // All fields get the same properties in the same order, which V8 reads much faster.
      fields.set(field.name, {
        name: field.name,
        number: field.number,
        type: field.type,
        key: field.key,
        default: field.default,
        group: field.group,
        json: field.json,
        ignored: field.ignored,
        owner,
        shape: field.key ? "map" : container,
        jsonName: field.jsonName ?? camelCase(field.name),
        oneof: field.oneof === undefined ? undefined : members,
      });
    }
    return owner;
  }
}

/** The keys of a map, as a field of their own. */
export const keyFieldOf = memoizeWeakly((map: Field): Field => ({ ...map, type: map.key ?? "" }));

/** The type of a field's values, if they are messages. */
export function messageTypeOf({ owner, type }: Field): MessageSchema | undefined {
  return owner.types.message(type);
}

export function enumOf({ owner, type }: Field): EnumData | undefined {
  return owner.types.enum(type);
}

/** Whether a field that is set to zero differs from one that is not set. */
export function hasPresence(field: Field): boolean {
  return field.shape === "single" && (!!field.oneof || field.owner.file.syntax === "proto2" || !!messageTypeOf(field));
}
