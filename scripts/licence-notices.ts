import fs from "node:fs";
import path from "node:path";
import { PROJECT } from "./reference.js";

/** The licence of each library that some files of a bundle come from, as one text. It throws if a library has none. */
export function licenceNotices(inputs: readonly string[]): string {
  const libraries = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const notices = [...new Set(libraries)].sort().map((library) => {
    const directory = path.resolve(PROJECT, library);
    const licence = fs.readdirSync(directory).find((name) => /^licen[cs]e/i.test(name));
    if (licence === undefined) throw new Error(`${library} has no licence file.`);
    const name = library.replace(/^.*node_modules\//, "");
    return `${name}\n${"=".repeat(name.length)}\n\n${fs.readFileSync(path.join(directory, licence), "utf8").trim()}\n`;
  });
  return ["This bundle holds the following libraries.\n", ...notices].join("\n");
}
