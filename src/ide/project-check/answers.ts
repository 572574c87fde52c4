import path from "node:path";
import { destinationOfRun } from "../../engine/script-outputs.js";
import { relativePath } from "../../files/paths.js";
import type { SeenDeclaration } from "../../lucicfg/declarations.js";
import { outcomeOf } from "../../lucicfg/findings.js";
import { KINDS } from "../../lucicfg/graph/kinds.js";
import type { ScriptRun } from "../../lucicfg/run-script.js";
import { setFieldsOf } from "../../proto/contents.js";
import { Message } from "../../proto/message.js";
import { textFormatOf } from "../../proto/print-text.js";
import { UNCOUNTED } from "../../starlark/budget.js";
import type { Trace } from "../../starlark/trace.js";
import { itemAt } from "../../starlark/values/indexing.js";
import { textOf } from "../../starlark/values/make.js";
import { encloses } from "../../syntax/shapes.js";
import { declaringCall } from "./run-index.js";
import { argumentsText } from "./value-text.js";

// What is too much to work out for every declaration after every edit, and is asked of the last run when it is wanted.

export type Question =
  | { readonly asks: "arguments"; readonly rule: string; readonly name: string; readonly file: string }
  | { readonly asks: "outputs"; readonly file: string; readonly offset: number };

export interface KeptRun {
  readonly run: ScriptRun;
  readonly declarations: readonly SeenDeclaration[];
}

/** @param runs The latest first. */
export function answerTo(question: Question, runs: readonly KeptRun[]): string {
  if (question.asks === "outputs") return outputsAt(question.file, question.offset, runs);
  const isMeant = ({ rule, name, place }: SeenDeclaration): boolean =>
    name === question.name && rule === question.rule && place.module.file === question.file;
  const found = runs.map(({ declarations }) => declarations.find(isMeant)).find(Boolean);
  return found ? argumentsText(found.node) : "";
}

function outputsAt(file: string, offset: number, runs: readonly KeptRun[]): string {
  const isHere = (each: SeenDeclaration): boolean =>
    each.place.module.file === file &&
    encloses(declaringCall(each)?.call ?? each.place, { start: offset, end: offset });
  const texts = runs.flatMap(({ run, declarations }) => {
    const meant = declarations.filter(isHere);
    const refusal = run.script.modules.reached.has(file) ? outcomeOf(run).refusal : undefined;
    if (refusal)
      return `# Nothing is generated, because of ${path.basename(refusal.file ?? "")}:${refusal.start.line}: ${refusal.message}\n`;
    return meant.length > 0 ? outputsOfAll(meant, run) : [];
  });
  return texts.join("\n") || "# Nothing that has run is declared at the cursor.\n";
}

/** The messages that stem from the calls that make some declarations, and the files that are called after them. */
function outputsOfAll(declarations: readonly SeenDeclaration[], run: ScriptRun): string {
  const destination = destinationOfRun(run);
  if (typeof destination === "string") return `# The generated files are not known. ${destination}\n`;
  const calls = new Set(
    declarations.map((each) => {
      const { trace } = each.node.declaration;
      const site = declaringCall(each);
      return stepsOf(trace).find((step) => step.site === site) ?? trace;
    }),
  );
  const names = declarations.flatMap(({ name, rule }) => (rule === KINDS.BUILDER ? `/${name}` : []));
  const sections = destination.files.flatMap(([file, { bytes, message }]) => {
    const shown = relativePath(run.script.entry.root, file);
    const isOwn = names.some((name) => shown.includes(`${name}/`) || shown.replace(/\.\w+$/, "").endsWith(name));
    const parts = message && !isOwn ? partsFrom(calls, message, "") : [];
    const text = textOf(isOwn ? bytes : parts.join(""));
    return text === "" ? [] : `# ${shown}\n${text.trimEnd()}\n`;
  });
  return (
    sections.join("\n") || `# No part of a generated file stems from ${itemAt(declarations, 0).node.title} alone.\n`
  );
}

function stepsOf(trace: Trace | undefined): Trace[] {
  const steps: Trace[] = [];
  for (let step = trace; step; step = step.caller) steps.push(step);
  return steps;
}

/** The outermost messages that one of some calls has led to, in the text format. @param at The path to the message. */
function partsFrom(calls: ReadonlySet<Trace>, message: Message, at: string): string[] {
  if (stepsOf(message.trace).some((step) => calls.has(step))) {
    const text = textFormatOf(message, UNCOUNTED);
    return [at ? `${at} {\n${text.replace(/^(?=.)/gm, "  ")}}\n` : text];
  }
  return setFieldsOf(message, UNCOUNTED).flatMap(({ field, values }) =>
    values.flatMap((value) =>
      value instanceof Message ? partsFrom(calls, value, at ? `${at}.${field.name}` : field.name) : [],
    ),
  );
}
