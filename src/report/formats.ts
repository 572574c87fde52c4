import { concise } from "./concise.js";
import { csv } from "./csv.js";
import { gerrit } from "./gerrit.js";
import { github } from "./github.js";
import { json } from "./json.js";
import type { Format } from "./report.js";
import { sarif } from "./sarif.js";
import { text } from "./text.js";

export const FORMATS: ReadonlyMap<string, Format> = new Map(
  Object.entries({ text, concise, json, sarif, github, gerrit, csv }),
);
