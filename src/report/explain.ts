// `lucifmt explain`, docs/checks.md and the rules of a SARIF report all come from here.
import type { Example } from "../lint/check-interface.js";
import { type Catalogue, FORMATTING } from "../lint/check-list.js";

/** A category of findings. */
export interface Topic {
  readonly name: string;
  readonly summary: string;
  readonly why: string;
  /** When it runs: `on` or `off` by default, as `advice`, or `always`. */
  readonly status: "on" | "off" | "advice" | "always";
  readonly example?: Example;
  readonly fix?: string | undefined;
}

const OTHER_CATEGORIES: readonly Topic[] = [
  {
    name: FORMATTING,
    summary: "A file is not laid out as `lucicfg fmt` prints it.",
    why: "One layout keeps diffs small, and presubmits that run lucicfg demand it. ",
    status: "on",
    example: { bad: "POOLS=['ci','try']", good: 'POOLS = ["ci", "try"]' },
    fix: "Safe: formats the file, and verifies that it is the same program with the same comments.",
  },
  {
    name: "syntax",
    summary: "A file is not Starlark.",
    why: "It is left untouched, and no check runs on it.",
    status: "always",
  },
  {
    name: "config",
    summary: "A configuration file is wrong.",
    why: "After an error, no file that it governs is checked or changed.",
    status: "always",
  },
  {
    name: "linter",
    summary: "A check list names a check that does not exist.",
    why: "The name has no effect. This never fails a run.",
    status: "always",
  },
  {
    name: "io",
    summary: "A file could not be read or written.",
    why: "It is left as it was, and the other files go on.",
    status: "always",
  },
  {
    name: "internal",
    summary: "lucifmt or a plugin failed on a file.",
    why: "That is a fault in the tool, not in the file. Please report it.",
    status: "always",
  },
];

export function topicsOf({ standard, offByDefault, semantic }: Catalogue): Topic[] {
  const byName = (topics: Topic[]): Topic[] => topics.sort((a, b) => (a.name < b.name ? -1 : 1));
  return [
    ...byName(standard.map((check) => ({ ...check, status: offByDefault.has(check) ? "off" : "on" }))),
    ...byName(semantic.map((check) => ({ ...check, status: "advice" }))),
    ...OTHER_CATEGORIES,
  ];
}

function whenItRuns({ name, status }: Topic): string {
  if (status === "always") return "Always on.";
  if (status === "off") return `Off by default; turn it on with \`+${name}\` in a check list.`;
  const silence =
    name === FORMATTING
      ? "Turn it off with"
      : `Silence one finding with \`# buildifier: disable=${name}\` above or behind the code, or all with`;
  return `${status === "on" ? "On by default." : "Advice by default, in the group `semantic`."} ${silence} \`-${name}\` in a check list.`;
}

export function explanationOf(topic: Topic, form: "text" | "markdown"): string {
  const { summary, why, example, fix, status, name } = topic;
  const code = (label: string, text: string): string =>
    form === "markdown"
      ? `${label}:\n\n\`\`\`starlark\n${text}\n\`\`\``
      : `${label}:\n\n${text.replace(/^(?=.)/gm, "    ")}`;
  const examples = example?.bad
    ? [
        ...Object.entries(example.files ?? {}).map(([path, text]) => code(`Given \`${path}\``, text)),
        code("Bad", example.bad),
        code("Good", example.good),
      ]
    : [];
  const silencing =
    status === "off" ? ` Silence one finding with \`# buildifier: disable=${name}\` above or behind the code.` : "";
  return [
    `${summary} ${why}`,
    ...examples,
    ...(status === "always" ? [] : [`Fix: ${fix ?? "none."}`]),
    whenItRuns(topic) + silencing,
  ].join("\n\n");
}

/** `safe`, `unsafe`, `both` or `-`, from the sentence that describes the fix. */
export function fixKind({ fix = "" }: Topic): string {
  const [safe, unsafe] = [/\bsafe\b/i.test(fix), /\bunsafe\b/i.test(fix)];
  return safe && unsafe ? "both" : safe ? "safe" : unsafe ? "unsafe" : fix ? "yes" : "-";
}
