import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { memoize } from "../../src/base/memo.js";
import { didYouMean } from "../../src/base/suggest.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringsOf } from "../../src/lucicfg/advice.js";
import { KINDS } from "../../src/lucicfg/graph/kinds.js";
import { type DeclaredNode } from "../../src/lucicfg/graph/node.js";
import { fieldOf, itemsOf } from "../../src/lucicfg/parts.js";
import { plainTextOf } from "../../src/lucicfg/schema/regexp.js";
import { textOf } from "../../src/starlark/values/make.js";
import { type Str, type Value } from "../../src/starlark/values/value.js";
import { exampleWith } from "../example-project.js";

/** What is wrong with a pattern, and what was probably meant. */
type Flaw = readonly [cause: string, likely?: string | undefined];

export const unmatchablePattern = defineCheck({
  name: "unmatchable-pattern",
  group: "suspicious",
  default: "advice",
  summary: "A pattern for the paths of files, or for refs, can match none.",
  why: "These are regular expressions that must match a whole path from the root of the repository, and not globs or prefixes. One that matches nothing means a tryjob that never runs, or a poller that never triggers.",
  example: exampleWith(
    (path) =>
      `luci.gitiles_poller(\n    name = "docs",\n    bucket = "ci",\n    repo = "https://demo.googlesource.com/src",\n    path_regexps = ["${path}"],\n)`,
    "docs/*",
    "docs/.+",
  ),
  fix: { safety: "unsafe", does: "Writes the likely pattern, if the wrong one is a literal." },
  applies: isLucicfgModule,
  isEvaluated: true,
  judge({ graph, script, report }) {
    const isDirectory = memoize((path: string) => script.sources.isPlainDirectory(script.entry.root, path));
    const [flawOfPath, plainOf] = [memoize(pathFlaw), memoize(plainTextOf)];
    const tell = ({ declaration: { trace } }: DeclaredNode, value: Str, noun: string, [cause, likely]: Flaw): void =>
      report({
        trace,
        value,
        likely,
        message: `${quoted(textOf(value.value))} ${noun}: ${cause}.${didYouMean(likely === undefined ? undefined : { text: likely })}`,
      });
    const checkPaths = (node: DeclaredNode, lists: readonly Value[]): void => {
      const patterns = lists.flatMap(stringsOf);
      for (const { value, text } of patterns) {
        const plain = plainOf(text);
        const isAlone = (): boolean => !patterns.some((other) => other.text.startsWith(`${text}/`));
        const flaw =
          flawOfPath(text) ??
          (plain && isDirectory(plain) && isAlone()
            ? (["it names a directory, and must match the whole path of a file", `${text}/.+`] as const)
            : undefined);
        if (flaw) tell(node, value, "matches no file", flaw);
      }
    };
    const checkRefs = (node: DeclaredNode, lists: readonly Value[]): void => {
      for (const { value, text } of lists.flatMap(stringsOf)) {
        const flaw = refFlaw(text);
        if (flaw) tell(node, value, "matches no ref", flaw);
      }
    };
    for (const verifier of graph.ofKind(KINDS.CQ_TRYJOB_VERIFIER))
      checkPaths(
        verifier,
        itemsOf(verifier.prop("location_filters")).map((filter) => fieldOf(filter, "path_regexp")),
      );
    for (const poller of graph.ofKind(KINDS.GITILES_POLLER)) {
      for (const name of ["path_regexps", "path_regexps_exclude"]) checkPaths(poller, [poller.prop(name)]);
      checkRefs(poller, [poller.prop("refs")]);
    }
    for (const group of graph.ofKind(KINDS.CQ_GROUP))
      checkRefs(
        group,
        itemsOf(group.prop("watch")).flatMap((refset) => [
          fieldOf(refset, "__refs"),
          fieldOf(refset, "__refs_exclude"),
        ]),
      );
  },
});

/** Each escape and class becomes `_`, so that what is left means what it seems to. */
function skeletonOf(pattern: string): string {
  return pattern.replace(/\\[pP]\{[^}]*\}|\\.|\[\^?\]?(?:\\.|[^\]])*\]/gs, "_");
}

/** With `|` outside parentheses, the other alternative may match. */
function hasAlternatives(pattern: string): boolean {
  let depth = 0;
  for (const character of skeletonOf(pattern)) {
    if (character === "|" && depth === 0) return true;
    depth += Number(character === "(") - Number(character === ")");
  }
  return false;
}

const BRACES = /\{(?!\d+,\d*\})([^{}]*,[^{}]*)\}/g;

function bracesFlaw(pattern: string): Flaw | undefined {
  if (!skeletonOf(pattern).match(BRACES)) return undefined;
  return [
    "braces are no choice here, as they are in a shell",
    pattern.replace(BRACES, (_, choices: string) => `(${choices.replaceAll(",", "|")})`),
  ];
}

function pathFlaw(pattern: string): Flaw | undefined {
  if (hasAlternatives(pattern)) return undefined;
  if (pattern.endsWith("/")) return ["the path of a file does not end in `/`", `${pattern}.+`];
  const start = /^(?:\\?\.\/|\/)(?![?*]|\{0)/;
  if (start.test(pattern))
    return ["a path starts at the root of the repository, without `/` or `./`", pattern.replace(start, "")];
  const [glob, extension] = /(?<!\.[*+])\/\*(?:\\?\.(\w+))?$/.exec(pattern) ?? [];
  if (glob)
    return [
      "`/*` means any number of slashes, and is no glob",
      pattern.slice(0, -glob.length) + (extension ? `/.+\\.${extension}` : "/.+"),
    ];
  return bracesFlaw(pattern);
}

function refFlaw(pattern: string): Flaw | undefined {
  if (hasAlternatives(pattern)) return undefined;
  if (pattern.endsWith("/")) return ["git allows no ref that ends in `/`", `${pattern}.+`];
  return /(?:\\\.|\[\.\])$/.test(pattern)
    ? ["git allows no ref that ends in `.`", `${pattern}.+`]
    : bracesFlaw(pattern);
}
