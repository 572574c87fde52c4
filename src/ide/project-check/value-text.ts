import { shortened } from "../../base/wording.js";
import { argumentsOf } from "../../lucicfg/declarations.js";
import { Duration } from "../../lucicfg/duration.js";
import type { DeclaredNode } from "../../lucicfg/graph/node.js";
import { isList, plainDataOf, starlarkText, type PlainData } from "../../lucicfg/plain-data.js";
import type { Parameter } from "../../lucicfg/schema/function.js";
import { Budget, limitReachedBy } from "../../starlark/budget.js";
import { ifKnown } from "../../starlark/errors.js";
import { textOf } from "../../starlark/values/make.js";
import { reprOf } from "../../starlark/values/print.js";
import type { Value } from "../../starlark/values/value.js";

// Values as an editor shows them: as one would write them, and cut to a length that one would read.

const LINE_WIDTH = 80;
const MAX_LINES = 12;

function cut(text: string): string {
  const lines = text.split("\n").map((line) => shortened(line, 2 * LINE_WIDTH));
  return (lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 2), "    ...", ...lines.slice(-1)] : lines).join(
    "\n",
  );
}

/** Undefined for a function, and for a value that is unknown or too large to be worth showing. */
export function valueText(value: Value): string | undefined {
  let text: string | undefined;
  if (value.type !== "function") limitReachedBy(() => (text = ifKnown(() => reprOf(value, new Budget(20_000)))));
  if (text === undefined) return undefined;
  // A struct is a dict as plain data, and a duration has no literal.
  const isAsWritten = text.length <= LINE_WIDTH && !(value instanceof Duration);
  return isAsWritten ? textOf(text) : cut(starlarkText(plainDataOf(value), LINE_WIDTH));
}

/** The arguments of one of luci's rules after defaults, as lines of Starlark. */
export function argumentsText(node: DeclaredNode): string {
  const parameters = node.declaration.call?.schema.parameters ?? {};
  const shown = node.declaration.rule
    ? argumentsOf(node).filter(({ name, value }) => name !== "name" && value !== "")
    : [];
  const lines = shown.map(({ name, value }) => `${name} = ${cut(writtenAs(value, parameters[name]?.choices))}`);
  // A hover shows about twelve lines, so what fits on one comes first.
  return lines.sort((a, b) => Number(a.includes("\n")) - Number(b.includes("\n"))).join("\n");
}

/** A value that has a name is written as that name. */
export function writtenAs(data: PlainData, choices: Parameter["choices"]): string {
  if (choices && isList(data)) return `[${data.map((each) => writtenAs(each, choices)).join(", ")}]`;
  return choices?.find(({ value }) => plainDataOf(value) === data)?.name ?? starlarkText(data, LINE_WIDTH);
}
