import { memoize } from "../base/memo.js";
import { addTo } from "../base/multimap.js";

type ByName<Item> = Readonly<Record<string, Item>>;

/** Some `.proto` files, as plain data. Types have their full names. */
export interface ProtoData {
  /** The top-level messages and enums of each file. */
  readonly modules: ByName<readonly string[]>;
  /** The package of each file. */
  readonly packages: ByName<string>;
  /** The type of each field, such as `string`, `repeated a.B` or `map<string,int32>`. */
  readonly messages: ByName<ByName<string>>;
  readonly enums: ByName<ByName<number>>;
  readonly oneofs: ByName<ByName<readonly string[]>>;
  readonly reserved: ByName<readonly string[]>;
  /** The fields that have a default of their own. */
  readonly defaults: ByName<ByName<unknown>>;
  /** The names of fields in JSON, where they are known. */
  readonly jsonNames?: ByName<ByName<string>>;
}

export interface Field {
  readonly owner: MessageSchema;
  readonly name: string;
  readonly shape: "single" | "list" | "map";
  /** The name of a scalar type, an enum or a message. For a map, that of its values. */
  readonly type: string;
  readonly keyType: string;
  /** All fields of its oneof. */
  readonly oneof: readonly string[] | undefined;
  readonly hasOwnDefault: boolean;
}

export interface MessageSchema {
  readonly name: string;
  readonly files: ProtoFiles;
  readonly fields: ReadonlyMap<string, Field>;
}

function own<Item>(table: ByName<Item> | undefined, name: string): Item | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The types of some `.proto` files, and through their imports those of others. */
export class ProtoFiles {
  private nested: Map<string, string[]> | undefined;

  /** @param mayBeNewer Whether the files of a package may have more than `data` says. */
  constructor(
    readonly data: ProtoData,
    readonly imports: readonly ProtoFiles[],
    readonly mayBeNewer: (name: string) => boolean = () => false,
  ) {}

  /** These files or the imported ones, whichever have a module. */
  withModule(path: string): ProtoFiles | undefined {
    return this.all().find(({ data }) => own(data.modules, path));
  }

  /** These files, and all that they import. */
  all(): ProtoFiles[] {
    const found = new Set<ProtoFiles>([this]);
    for (const files of found) for (const imported of files.imports) found.add(imported);
    return [...found];
  }

  readonly message = memoize((name: string): MessageSchema | undefined => {
    const definer = this.all().find(({ data }) => own(data.messages, name));
    return definer === this ? this.define(name) : definer?.message(name);
  });

  readonly enum = memoize((name: string): ByName<number> | undefined =>
    this.all().reduce<ByName<number> | undefined>((found, { data }) => found ?? own(data.enums, name), undefined),
  );

  /** The messages and enums that are declared inside a message. */
  declaredIn(message: string): readonly string[] {
    if (!this.nested) {
      this.nested = new Map();
      for (const name of [...Object.keys(this.data.messages), ...Object.keys(this.data.enums)])
        addTo(this.nested, name.slice(0, Math.max(0, name.lastIndexOf("."))), name);
    }
    return this.nested.get(message) ?? [];
  }

  private define(name: string): MessageSchema {
    const { messages, oneofs, defaults } = this.data;
    const fields = new Map<string, Field>();
    const owner = { name, files: this, fields };
    for (const [field, written] of Object.entries(own(messages, name) ?? {})) {
      const [, keyType = "", valueType] = /^map<(\w+),(.*)>$/.exec(written) ?? [];
      fields.set(field, {
        owner,
        name: field,
        shape: valueType ? "map" : written.startsWith("repeated ") ? "list" : "single",
        type: valueType ?? written.replace("repeated ", ""),
        keyType,
        oneof: Object.values(own(oneofs, name) ?? {}).find((members) => members.includes(field)),
        hasOwnDefault: own(own(defaults, name), field) !== undefined,
      });
    }
    return owner;
  }
}
