// `.proto` files as plain data. Types have their full names.
import { quoted } from "../base/wording.js";
import { ProgramError } from "../starlark/errors.js";

export interface FieldData {
  readonly name: string;
  readonly number: number;
  /** The name of a scalar type, an enum or a message. For a map, that of its values. */
  readonly type: string;
  readonly repeated?: true | undefined;
  /** For a map, the type of its keys. */
  readonly key?: string | undefined;
  readonly oneof?: string | undefined;
  /** If it is not the name in camel case. */
  readonly jsonName?: string | undefined;
  /** As a descriptor spells it. */
  readonly default?: string | undefined;
  readonly group?: true | undefined;
  /** Its text is JSON, and is printed on several lines. */
  readonly json?: true | undefined;
  /** Comparisons pass over it. */
  readonly ignored?: true | undefined;
}

export interface MessageData {
  /** In the order of their declaration. */
  readonly fields: readonly FieldData[];
  readonly reserved?: readonly string[] | undefined;
}

export type EnumData = readonly (readonly [name: string, number: number])[];

export interface FileData {
  readonly name: string;
  readonly package: string;
  readonly syntax: string;
  readonly imports: readonly string[];
  /** Where its schema is documented. */
  readonly docUrl?: string | undefined;
  /** The nested ones too. */
  readonly messages: Readonly<Record<string, MessageData>>;
  readonly enums: Readonly<Record<string, EnumData>>;
}

export function camelCase(name: string): string {
  return name.replace(/_+([a-z]?)/g, (_, letter: string) => letter.toUpperCase());
}

export function shortName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** Some files, and the sets whose files they import. */
export class FileSet {
  /** This set and all that it needs, those first. */
  readonly closure: readonly FileSet[];

  /** @throws ProgramError if a file is there twice, or imports one that does not come before it. */
  constructor(
    readonly files: readonly FileData[],
    dependencies: readonly FileSet[],
  ) {
    this.closure = [...new Set(dependencies.flatMap(({ closure }) => closure)), this];
    const seen = new Set<string>();
    for (const { name, imports } of this.closure.flatMap((set) => set.files)) {
      const missing = imports.find((each) => !seen.has(each));
      if (seen.has(name)) throw new ProgramError(`The descriptor set and its \`deps\` have ${quoted(name)} twice.`);
      if (missing !== undefined)
        throw new ProgramError(
          `${quoted(name)} imports ${quoted(missing)}, which is neither before it in this descriptor set nor in its \`deps\`.`,
        );
      seen.add(name);
    }
  }
}
