import { catching } from "../base/catching.js";
import { ExpectedError } from "../base/expected-error.js";
import type { Content } from "../files/file-system.js";
import { MapField } from "../proto/containers.js";
import { Message } from "../proto/message.js";
import { readTextFormat } from "../proto/read-text.js";
import { UNCOUNTED } from "../starlark/budget.js";
import { asString } from "../starlark/values/describe.js";
import { str, textIn } from "../starlark/values/make.js";
import { luciSchema } from "./protos.js";

// What lucicfg notes about itself in two generated files. Both may hold conflict markers, so they are only searched.

export const DEFAULT_CONFIG_DIR = "generated";
export const PROJECT_FILE = "project.cfg";
export const LOCK_FILE = "PACKAGE.lock";

export function versionInProject(text: string): string | undefined {
  return /^lucicfg:?\s*\{\s*version:\s*"([\d.]+)"/m.exec(text)?.[1];
}

export function versionInLock(text: string): string | undefined {
  return /"lucicfg":\s*"([\d.]+)"/.exec(text)?.[1];
}

/** The `-var` flags with which an entry script has made a project.cfg. Undefined if the file does not tell. */
export function variablesInProject(content: Content, entryPoint: string): [string, string][] | undefined {
  const text = str(Buffer.from(content).toString("latin1"));
  const schema = luciSchema("config.ProjectCfg");
  const project = catching(ExpectedError, () => readTextFormat(schema, text, { dropsUnknown: true }, UNCOUNTED));
  const [record] = project instanceof Message ? project.values("lucicfg") : [];
  if (!(record instanceof Message) || textIn(record.values("entry_point")[0]) !== entryPoint) return undefined;
  const [flags] = record.values("vars");
  const entries = flags instanceof MapField ? [...flags.collection.entries.values()] : [];
  return entries.map(({ key, value }) => [asString(key, "A name"), asString(value, "A value")]);
}

/** The revision that a lock has for a package. */
export function revisionInLock(text: string, name: string): string | undefined {
  const entries = text.matchAll(/"name":\s*"([^"]*)",\s*"source":\s*\{[^{}]*"revision":\s*"([^"]*)"/g);
  const [first, second] = [...entries].filter((match) => match[1] === name);
  return second ? undefined : first?.[2];
}
