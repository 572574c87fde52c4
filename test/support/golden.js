// Reads and writes the cases under test/golden. The README there describes their form.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = path.join(path.dirname(fileURLToPath(import.meta.url)), "..", "golden");
export const PACKAGE = '"""A package."""\n\npkg.declare(name = "@demo", lucicfg = "1.45.0")\n';

export function topicFiles() {
  const names = fs.readdirSync(ROOT, { recursive: true }).filter((name) => name.endsWith(".txt"));
  return names.sort().map((name) => ({ name, file: path.join(ROOT, name) }));
}

function decode(text) {
  const plain = text.replace(/\n\n$/, "\n").replace(/␄\n$/, "").replace(/^\n$/, "");
  return plain
    .replaceAll("␦", "\ufeff")
    .replace(/[␀-␠]/g, (picture) => String.fromCharCode(picture.charCodeAt(0) - 0x2400));
}

function encode(text) {
  const shown = text
    .replaceAll("\ufeff", "␦")
    .replace(/[\0-\t\v-\x1f]| $/gm, (each) => String.fromCharCode(0x2400 + each.charCodeAt(0)));
  return /(?:^|[^\n]\n)$/.test(shown) && shown !== "\n" ? shown : `${shown}␄\n`;
}

const optionsIn = (text) =>
  Object.fromEntries([...text.matchAll(/^(\w+): (.*)$/gm)].map(([, key, value]) => [key, value]));

export function readTopic(file) {
  const [header, ...parts] = fs.readFileSync(file, "utf8").split(/^=== /m);
  const cases = parts.map((part) => {
    const [head, ...rest] = part.split(/^--- (.*)\n/m);
    const sections = rest.flatMap((name, index) => (index % 2 === 0 ? [[name, decode(rest[index + 1])]] : []));
    const isGiven = ([name]) => name === "input" || name.startsWith("file ");
    return {
      name: head.split("\n")[0],
      head: head.trimEnd(),
      options: { ...optionsIn(header), ...optionsIn(head.replace(/.*/, "")) },
      given: Object.fromEntries(sections.filter(isGiven)),
      expected: Object.fromEntries(sections.filter((section) => !isGiven(section))),
    };
  });
  return { header, cases };
}

export function writeTopic(file, { header, cases }) {
  const section = ([name, text]) => `--- ${name}\n${encode(text)}`;
  const written = cases.map(
    ({ head, given, expected }) =>
      `=== ${head}\n${Object.entries({ ...given, ...expected })
        .map(section)
        .join("")}`,
  );
  fs.writeFileSync(file, header + written.join("\n"));
}
