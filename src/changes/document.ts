import { catching } from "../base/catching.js";
import type { OutputFile } from "../lucicfg/output/outputs.js";
import { isString } from "../lucicfg/parts.js";
import type { PlainData } from "../lucicfg/plain-data.js";
import { cutAtColon } from "../lucicfg/services/formats.js";
import { setFieldsOf } from "../proto/contents.js";
import { Message } from "../proto/message.js";
import { scalarText } from "../proto/print-text.js";
import { isValidUtf8 } from "../proto/scalars.js";
import { keyFieldOf, type Field } from "../proto/schema.js";
import { UNCOUNTED } from "../starlark/budget.js";
import { decodeJson } from "../starlark/builtins/json-decode.js";
import { placeOf } from "../starlark/trace.js";
import { itemAt } from "../starlark/values/indexing.js";
import { str, textIn, textOf } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import { isThing } from "./things.js";

// A generated file in the form in which two of them are compared. It is plain data, so that it can be cached.

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** A message, a map, or an object of JSON. */
export interface Branch {
  readonly fields: Readonly<Record<string, Tree>>;
  /** The full name of a message's type. */
  readonly type?: string;
  /** Where a thing is declared. */
  readonly place?: Place | undefined;
}

/** A field that holds JSON. It is parsed only if it is shown, or differs. */
export interface JsonField {
  readonly json: string;
}

export type Tree = null | boolean | number | string | readonly Tree[] | Branch | JsonField;

/** A message, or text with one byte in each character. */
export type Document = Branch | string;

export function isTreeList(tree: Tree | undefined): tree is readonly Tree[] {
  return Array.isArray(tree);
}

export function isBranch(tree: Tree | undefined): tree is Branch {
  return typeof tree === "object" && tree !== null && "fields" in tree;
}

export function isJsonField(tree: Tree | undefined): tree is JsonField {
  return typeof tree === "object" && tree !== null && "json" in tree;
}

/** Whether two trees are equal, places aside. JSON that is spelled differently is not. */
export function areSameTrees(a: Tree | undefined, b: Tree | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  if (isTreeList(a) && isTreeList(b)) return a.length === b.length && a.every((each, at) => areSameTrees(each, b[at]));
  if (isJsonField(a) && isJsonField(b)) return a.json === b.json;
  if (!isBranch(a) || !isBranch(b)) return a === b;
  const names = Object.keys(a.fields);
  if (a.type !== b.type || names.length !== Object.keys(b.fields).length) return false;
  return names.every((name) => Object.hasOwn(b.fields, name) && areSameTrees(a.fields[name], b.fields[name]));
}

/** What lies at a path of field names. */
export function childOf(tree: Tree | undefined, ...names: readonly string[]): Tree | undefined {
  return names.reduce(
    (each, name) => (isBranch(each) && Object.hasOwn(each.fields, name) ? each.fields[name] : undefined),
    tree,
  );
}

export function documentOf({ bytes, message }: OutputFile): Document {
  return message ? branchOf(message) : bytes;
}

/** Two messages mean the same just if their branches are equal, places aside. @throws Doubt */
export function branchOf(message: Message): Branch {
  const { schema, trace } = message;
  const set = setFieldsOf(message, UNCOUNTED).filter(({ field }) => !field.ignored);
  const fields = set.map(({ field, values, keys }): [string, Tree] => {
    const items = values.map((value) => (value instanceof Message ? branchOf(value) : leafOf(field, value)));
    if (field.name === "properties_j") return [field.name, propertiesIn(values) ?? items];
    if (!keys) return [field.name, field.shape === "list" ? items : itemAt(items, 0)];
    const entries = keys.map((key, index): [string, Tree] => [keyText(field, key), itemAt(items, index)]);
    return [field.name, { fields: Object.fromEntries(entries) }];
  });
  const site = trace && isThing(schema.name) ? placeOf(trace) : undefined;
  const place = site && { file: site.module.file, line: site.module.source.lineAt(site.start) };
  return { type: schema.name, fields: Object.fromEntries(fields), place };
}

/** An old recipe has its properties as a list of `NAME:JSON`. Undefined if a map would lose something of it. */
function propertiesIn(values: readonly Value[]): Branch | undefined {
  const texts = values.filter(isString).map(({ value }) => value);
  const entries = texts
    .map(cutAtColon)
    .flatMap(([name, json]) => (json === undefined ? [] : [[textOf(name), { json }] as const]));
  const fields = Object.fromEntries(entries);
  const isPlain = texts.every((text, index) => (texts[index - 1] ?? "") < text && isValidUtf8(text));
  return isPlain && Object.keys(fields).length === values.length ? { fields } : undefined;
}

function keyText(field: Field, key: Value): string {
  return textIn(key) ?? scalarText(keyFieldOf(field), key);
}

function leafOf(field: Field, value: Value): Tree {
  if (value.type === "bool") return value.value;
  if (value.type === "string" && isValidUtf8(value.value))
    return field.json ? { json: value.value } : textOf(value.value);
  // Enums go by name, and what JSON cannot hold exactly goes as the text format has it.
  const text = scalarText(field, value);
  return /^-?\d/.test(text) && String(Number(text)) === text ? Number(text) : text;
}

/** Undefined if the bytes are not JSON. */
export function parsedJson(bytes: string): Tree | undefined {
  const value = catching(Error, () => treeOfJson(decodeJson(str(bytes), UNCOUNTED)));
  return value instanceof Error ? undefined : value;
}

function treeOfJson(value: Value): Tree {
  if (value.type === "list") return value.elements.map(treeOfJson);
  if (value.type === "dict") {
    const entries = Array.from(value.known.values(), (each): [string, Tree] => [
      textIn(each.key) ?? "",
      treeOfJson(each.value),
    ]);
    return { fields: Object.fromEntries(entries) };
  }
  if (value.type === "int")
    return Number.isSafeInteger(Number(value.value)) ? Number(value.value) : String(value.value);
  return value.type === "float" || value.type === "bool" ? value.value : (textIn(value) ?? null);
}

/** As people and JSON are given it. The things in it are left out, since they are told on their own. */
export function dataOf(tree: Tree): PlainData {
  if (isJsonField(tree)) return dataOf(parsedJson(tree.json) ?? textOf(tree.json));
  if (isTreeList(tree)) return tree.map(dataOf);
  if (!isBranch(tree)) return tree;
  const own = Object.entries(tree.fields).filter(([, each]) => !holdsThings(each));
  return Object.fromEntries(own.map(([name, each]) => [name, dataOf(each)]));
}

export function holdsThings(tree: Tree | undefined): boolean {
  const first = isTreeList(tree) ? tree[0] : undefined;
  return isBranch(first) && isThing(first.type);
}
