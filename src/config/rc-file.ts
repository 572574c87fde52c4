import type { Type } from "protobufjs";
import { addTo } from "../base/multimap.js";
import { loadPackage } from "../base/packages.js";
import { readShipped } from "../base/shipped.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { messageOf } from "../base/wording.js";
import type { Span } from "../syntax/tree.js";
import { type ConfigError, type ConfigFile, type Item, START } from "./config-file.js";
import type { WrittenRule } from "./format-rules.js";

export const RC_FILE = ".lucicfgfmtrc";

/** The message `LucicfgFmtConfig` of proto/lucicfgfmtrc.proto. */
interface RcMessage {
  readonly rules?: readonly {
    readonly path?: readonly string[];
    readonly function_args_sort?: { readonly arg?: readonly string[] };
  }[];
}

let schema: Type | undefined;

function decode(text: string): RcMessage {
  schema ??= loadPackage("protobufjs")
    .parse(readShipped("./proto/lucicfgfmtrc.proto").toString(), { keepCase: true })
    .root.resolveAll()
    .lookupType("lucicfgfmtconfig.LucicfgFmtConfig");
  return schema.toObject(loadPackage("protobufjs/ext/textformat.js").fromText(schema, text));
}

/** @throws ConfigError */
export function readRcFile(file: ConfigFile): WrittenRule[] {
  const { text } = file.source;
  if (text.trim() === "") return [];
  const places = placesOfRules(text);
  let message: RcMessage;
  try {
    message = file.parsed(() => decode(text));
  } catch (error) {
    throw explain(file, messageOf(error), places);
  }
  return (message.rules ?? []).map(({ path = [], function_args_sort: sort }, index) => {
    const { span = START, fields = new Map<string, Span[]>() } = places[index] ?? {};
    const items = (field: string, values: readonly string[]): Item[] =>
      values.map((value, at) => file.item(value, fields.get(field)?.[at] ?? span));
    return { at: file.item("", span), paths: items("path", path), args: sort && items("arg", sort.arg ?? []) };
  });
}

interface RulePlace {
  readonly span: Span;
  /** Where each value of each field stands. */
  readonly fields: Map<string, Span[]>;
  isClosed: boolean;
}

/** protobufjs keeps no positions, so they are found again here. */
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

const FIELDS: Readonly<Record<string, readonly string[]>> = {
  LucicfgFmtConfig: ["rules"],
  Rules: ["path", "function_args_sort"],
  FunctionArgsSort: ["arg"],
};

function explain(file: ConfigFile, raw: string, places: readonly RulePlace[]): ConfigError {
  const { source } = file;
  const [, cause = raw, line] = /^([^]*) \(line (\d+)\)$/.exec(raw) ?? [];
  const secondSort = places.flatMap(({ fields }) => fields.get("function_args_sort")?.[1] ?? [])[0];
  if (line === undefined && secondSort)
    return file.error(secondSort, "A rule can have only one `function_args_sort`. Merge the two.");
  const span =
    line === undefined ? START : { start: source.lineStart(Number(line)), end: source.lineEnd(Number(line)) };
  const [, owner = "", name] = /(\w+): unknown field '(.*)'$/.exec(cause) ?? [];
  if (name !== undefined) {
    const known = FIELDS[owner] ?? [];
    return file.error(
      span,
      `There is no field \`${name}\` here.${didYouMean(nearest(name, known)) || ` Use \`${known.join("` or `")}\`.`}`,
    );
  }
  const last = places.at(-1);
  if (/^expected '[}>]'$/.test(cause) && last && !last.isClosed)
    return file.syntaxError(last.span, "This rule is never closed. Add the missing bracket.");
  return file.syntaxError(span, `This is not protobuf text format: ${cause}.`);
}
