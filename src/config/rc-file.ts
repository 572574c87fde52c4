import { catching } from "../base/catching.js";
import { ExpectedError } from "../base/expected-error.js";
import { addTo } from "../base/multimap.js";
import { FileSet, type FileData } from "../proto/descriptors.js";
import { Message } from "../proto/message.js";
import { readTextFormat, TextFormatError } from "../proto/read-text.js";
import { ProtoTypes } from "../proto/schema.js";
import { UNCOUNTED } from "../starlark/budget.js";
import { strOfText, textIn } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import type { Span } from "../syntax/tree.js";
import { type ConfigError, type ConfigFile, type Item, START } from "./config-file.js";
import type { WrittenRule } from "./format-rules.js";

export const RC_FILE = ".lucicfgfmtrc";

/** What proto/lucicfgfmtrc.proto says, with short names for the messages. */
export const RC_SCHEMA: FileData = {
  name: "lucicfgfmtrc.proto",
  package: "",
  syntax: "proto3",
  imports: [],
  enums: {},
  messages: {
    LucicfgFmtConfig: { fields: [{ name: "rules", number: 1, type: "Rules", repeated: true }] },
    Rules: {
      fields: [
        { name: "path", number: 1, type: "string", repeated: true },
        { name: "function_args_sort", number: 2, type: "FunctionArgsSort" },
      ],
    },
    FunctionArgsSort: { fields: [{ name: "arg", number: 1, type: "string", repeated: true }] },
  },
};

/** A rule as plain data. */
interface Rule {
  readonly paths: readonly string[];
  readonly args: readonly string[] | undefined;
}

/** @throws ProgramError, Doubt */
function decode(text: string): Rule[] {
  const types = new ProtoTypes();
  types.add(new FileSet([RC_SCHEMA], []));
  const schema = types.message("LucicfgFmtConfig");
  const config = schema && readTextFormat(schema, strOfText(text), { dropsUnknown: false }, UNCOUNTED);
  const valuesOf = (message: Value | undefined, name: string): readonly Value[] =>
    message instanceof Message ? message.values(name) : [];
  const textsOf = (message: Value, name: string): string[] => valuesOf(message, name).map((each) => textIn(each) ?? "");
  return valuesOf(config, "rules").map((rule) => {
    const [sort] = valuesOf(rule, "function_args_sort");
    return { paths: textsOf(rule, "path"), args: sort && textsOf(sort, "arg") };
  });
}

/** @throws ConfigError */
export function readRcFile(file: ConfigFile): WrittenRule[] {
  const { text } = file.source;
  if (text.trim() === "") return [];
  const places = placesOfRules(text);
  const rules = catching(ExpectedError, () => file.parsed(() => decode(text)));
  if (rules instanceof Error) throw explain(file, rules, places);
  return rules.map(({ paths, args }, index) => {
    const { span = START, fields = new Map<string, Span[]>() } = places[index] ?? {};
    const items = (field: string, values: readonly string[]): Item[] =>
      values.map((value, at) => file.item(value, fields.get(field)?.[at] ?? span));
    return { at: file.item("", span), paths: items("path", paths), args: args && items("arg", args) };
  });
}

interface RulePlace {
  readonly span: Span;
  /** Where each value of each field stands. */
  readonly fields: Map<string, Span[]>;
  isClosed: boolean;
}

/** The reader keeps no positions, so they are found again here. */
function placesOfRules(text: string): RulePlace[] {
  const places: RulePlace[] = [];
  let [depth, field, previous] = [0, "", ""];
  for (const { 0: token, index } of text.matchAll(/#.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+|\S/g)) {
    if (token.startsWith("#")) continue;
    const span = { start: index, end: index + token.length };
    const rule = places.at(-1);
    const opens = token === "{" || token === "<";
    if (/^\w/.test(token)) field = token;
    if (opens && depth++ === 0) places.push({ span, fields: new Map(), isClosed: false });
    else if (rule && (token === "}" || token === ">")) rule.isClosed = --depth === 0;
    else if (rule && (opens || (/^["']/.test(token) && !/^["']/.test(previous)))) {
      addTo(rule.fields, field, span);
    }
    previous = token;
  }
  return places;
}

function explain(file: ConfigFile, error: Error, places: readonly RulePlace[]): ConfigError {
  const { source } = file;
  const secondSort = places.flatMap(({ fields }) => fields.get("function_args_sort")?.[1] ?? [])[0];
  if (secondSort) return file.syntaxError(secondSort, "A rule can have only one `function_args_sort`. Merge the two.");
  // Only a name in brackets, which stands for an extension, is beyond the reader.
  if (!(error instanceof TextFormatError)) return file.error(START, "No name of a field can stand in brackets here.");
  const span = { start: source.lineStart(error.line), end: source.lineEnd(error.line) };
  const last = places.at(-1);
  if (last && !last.isClosed && span.end === source.text.length)
    return file.syntaxError(last.span, "This rule is never closed. Add the missing bracket.");
  return file.syntaxError(span, `Cannot read this as protobuf text format: ${error.why}.${error.help}`);
}
