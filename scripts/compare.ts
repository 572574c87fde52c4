// Compares lucifmt with buildifier 6.0.0 on copies of the `*.star` files in a directory: the bytes after formatting,
// and the actionable findings of all checks.
//
//   npm run compare -- DIRECTORY [--scramble]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { BUILT_IN } from "../src/engine/catalogue.js";
import type { PublicFinding } from "../src/report/json.js";
import { buildifier, LUCIFMT, outputOf, starFilesIn, writeFile } from "./reference.js";
import { scramble } from "./scramble.js";

interface Place {
  readonly line: number;
  readonly column: number;
}

interface ReferenceFile {
  readonly filename: string;
  readonly valid: boolean;
  readonly warnings: readonly { start: Place; end: Place; category: string; message: string }[];
}

const parseOurs: (json: string) => { findings: PublicFinding[] } = JSON.parse;
const parseTheirs: (json: string) => { files: ReferenceFile[] } = JSON.parse;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { scramble: { type: "boolean" } } });
const [directory] = positionals;
if (directory === undefined) throw new Error("Usage: npm run compare -- DIRECTORY [--scramble]");
const names = starFilesIn(directory);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-compare-"));
const [ours, theirs] = [path.join(scratch, "lucifmt"), path.join(scratch, "buildifier")];
names.forEach((name, index) => {
  const content = fs.readFileSync(path.join(directory, name));
  // Other configuration would make the two tools do different jobs.
  const copy = path.basename(name) === "PACKAGE.star" ? `${name}.star` : name;
  names[index] = copy;
  for (const side of [ours, theirs])
    writeFile(path.join(side, copy), values.scramble ? scramble(content.toString(), index) : content);
});
writeFile(path.join(ours, ".git"), "");
writeFile(path.join(theirs, "WORKSPACE"), "");

const lucifmt = (...args: string[]): PublicFinding[] =>
  parseOurs(outputOf(process.execPath, [LUCIFMT, "--no-cache", "--output-format=json", ...args], ours)).findings;
const reference = (...args: string[]): string => outputOf(buildifier(6), ["-type=default", ...args, "-r", "."], theirs);
const categories = BUILT_IN.filter(({ group }) => group === "lucicfg").map(({ name }) => name);
const findings = lucifmt("--checks=all,-formatting,-semantic").filter(({ actionable }) => actionable);
const { files } = parseTheirs(
  reference("-mode=check", "-format=json", "-lint=warn", `-warnings=${categories.join(",")}`),
);
lucifmt("--fix", "--checks=none,+formatting");
reference("-mode=fix");

/** The reference's columns in `function-docstring-args` are not those of the text, so only the line is compared. */
function keyOf({ category, start, end }: { category: string; start: Place; end: Place }): string {
  return category === "function-docstring-args"
    ? `${start.line} ${category}`
    : `${start.line}:${start.column}-${end.line}:${end.column} ${category}`;
}

function surplus(some: readonly string[], others: readonly string[]): string[] {
  const left = [...others];
  return some.filter((key) => !left.includes(key) || left.splice(left.indexOf(key), 1).length === 0);
}

const counts = new Map<string, number>([["files", names.length]]);
function note(kind: string, where?: string, amount = 1): void {
  counts.set(kind, (counts.get(kind) ?? 0) + amount);
  if (where !== undefined) console.log(`${kind}: ${where}`);
}

for (const name of names) {
  const own = findings.filter((finding) => path.normalize(finding.path) === name);
  const other = files.find(({ filename }) => path.normalize(filename) === name);
  const syntax = own.find(({ category }) => category === "syntax");
  if (syntax && !other?.valid) note("refused by both");
  else if (syntax) note("refused only by lucifmt", `${name}:${syntax.start.line}: ${syntax.message}`);
  else if (!other?.valid) note("refused only by buildifier", name);
  if (syntax || !other?.valid) continue;
  const isSame = fs.readFileSync(path.join(ours, name)).equals(fs.readFileSync(path.join(theirs, name)));
  note(isSame ? "same bytes" : "different bytes", isSame ? undefined : name);
  const [ourKeys, theirKeys] = [own.map(keyOf), other.warnings.map(keyOf)];
  const lines = fs.readFileSync(path.join(directory, name.replace(/\.star\.star$/, ".star")), "utf8").split("\n");
  for (const key of surplus(theirKeys, ourKeys)) note("findings only of buildifier", `${name}:${key}`);
  for (const key of surplus(ourKeys, theirKeys)) {
    // Unlike lucicfg's library, buildifier 6.0.0 spares an unused parameter called `name`.
    const isSpared =
      key.endsWith("unused-variable") &&
      own.some((each) => keyOf(each) === key && each.message.startsWith("The parameter `name`"));
    if (isSpared) note("unused `name` parameters, which only buildifier spares");
    else note("findings only of lucifmt", `${name}:${key}: ${lines[parseInt(key) - 1]?.trim()}`);
  }
  note("same findings", undefined, ourKeys.length - surplus(ourKeys, theirKeys).length);
}
console.table(Object.fromEntries(counts));
if (counts.has("different bytes")) console.log(`To see the differences: diff -r ${theirs} ${ours}`);
else fs.rmSync(scratch, { recursive: true });
