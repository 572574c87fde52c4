// The small files under `@stdlib//internal`: `error`, `re`, `sequence`, `experiments` and `digest`.

import { createHash } from "node:crypto";
import { catching } from "../../base/catching.js";
import { utf8Bytes } from "../../base/order.js";
import { quoted, shortened } from "../../base/wording.js";
import type { Budget } from "../../starlark/budget.js";
import type { Definition } from "../../starlark/builtins/define.js";
import { ifKnown, ProgramError } from "../../starlark/errors.js";
import { asString, wrongType } from "../../starlark/values/describe.js";
import { interpolate } from "../../starlark/values/interpolate.js";
import { bool, int, NONE, str, strFrom, struct, textOf, tuple } from "../../starlark/values/make.js";
import { strOf } from "../../starlark/values/print.js";
import type { Str, Value } from "../../starlark/values/value.js";
import { compileRegexp, sizeOfRegexp } from "../schema/regexp.js";
import type { Script } from "../script.js";
import { placeIn } from "../stacktrace.js";
import { internalFunctions, InternalModule } from "./module.js";
import { versionIn } from "./strutil.js";

const ERROR = internalFunctions({
  error: {
    takes: "msg, *args, trace?",
    about: "Reports a mistake, with `%` applied to the message, and goes on.",
    run({ thread, budget, rest }, template, trace) {
      if (template.type !== "string" && template.type !== "unknown") throw wrongType(template, "`msg`", "a string");
      const shown = rest.map((each) => (ifKnown(() => strOf(each, budget)) === undefined ? str("(unknown)") : each));
      const fill = (values: readonly Value[]): string | undefined =>
        template.type === "string" ? ifKnown(() => interpolate(template, tuple(values), budget).value) : undefined;
      const filled = fill(rest) ?? catching(ProgramError, () => fill(shown));
      const text = typeof filled === "string" ? `: ${shortened(textOf(filled).trim(), 500)}` : ".";
      thread.report(`The configuration reports an error${text}`, thread.here, {
        place: placeIn(trace),
        shows: "at the end",
      });
    },
  },
});

export function errorFunction(script: Script): Value {
  return ERROR.of(new InternalModule("error", script, ERROR), "error") ?? NONE;
}

/** The first match of a pattern and its groups, or nothing. @throws ProgramError, Doubt */
export function submatches(pattern: Value, text: Value, budget: Budget): Str[] {
  const source = textOf(asString(pattern, "The pattern"));
  const subject = textOf(asString(text, "What is matched"));
  const compiled = compileRegexp(source, budget);
  if (typeof compiled === "string")
    throw new ProgramError(`${quoted(source)} is no regular expression in RE2 syntax (${compiled}).`, {
      culprit: pattern,
    });
  budget.spend(40 + (subject.length * (8 + sizeOfRegexp(source))) / 2);
  const matcher = compiled.matcher(subject);
  if (!matcher.find()) return [];
  return Array.from({ length: compiled.groupCount() + 1 }, (_, group) =>
    strFrom(text, utf8Bytes(matcher.group(group) ?? "")),
  );
}

export const RE = internalFunctions({
  submatches: {
    takes: "pattern, str",
    about: "Gives the first match of a regular expression and its groups, or an empty tuple.",
    run: ({ budget }, pattern, text) => tuple(submatches(pattern, text, budget)),
  },
});

export const SEQUENCE = internalFunctions({
  next: {
    takes: "name",
    about: "Gives the next number of a counter, from 1.",
    run({ self }, written) {
      const { sequences } = self.script.keys;
      if (written.type === "unknown") sequences.loseCount(undefined, written.doubt);
      const name = asString(written, "`name`");
      const next = sequences.next(name);
      return sequences.doubtOn(name)?.data ?? int(next);
    },
    mayRun({ self }, doubt, written) {
      self.script.keys.sequences.loseCount(written.type === "string" ? written.value : undefined, doubt);
      return doubt.data;
    },
  },
});

export const EXPERIMENTS = internalFunctions({
  register: {
    takes: "experiment_id, enable_on_min_version?",
    about: "Makes an experiment known, and gives a struct that tells whether it is on.",
    run({ self: { script } }, written, version) {
      const id = textOf(asString(written, "`experiment_id`"));
      script.experiments.register(id, version.type === "NoneType" ? undefined : versionIn(version));
      const functions = internalFunctions({
        is_enabled: { takes: "", about: "Tells whether it is on.", run: () => bool(script.experiments.isEnabled(id)) },
        require: {
          takes: "",
          about: "Fails unless it is on.",
          run() {
            if (!script.experiments.isEnabled(id))
              throw new ProgramError(
                `This needs the experiment ${quoted(id)}. Turn it on with \`lucicfg.enable_experiment\`.`,
              );
          },
        },
      });
      return new InternalModule("experiment", script, functions);
    },
  },
});

function sha256(encoding: "binary" | "hex", about: string): Definition<InternalModule> {
  return {
    takes: "blob",
    about,
    run({ budget }, blob) {
      const bytes = asString(blob, "`blob`");
      budget.spend(60 + bytes.length / 16);
      return str(createHash("sha256").update(bytes, "latin1").digest(encoding));
    },
  };
}

const SHA256 = internalFunctions({
  bytes: sha256("binary", "Gives the digest of a string, as 32 bytes."),
  hex: sha256("hex", "Gives the digest of a string, in hexadecimal."),
});

export function digestModule(script: Script): Value {
  return struct([["sha256", new InternalModule("digest.sha256", script, SHA256, new Map([["size", int(32)]]))]]);
}
