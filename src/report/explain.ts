// `lucifmt explain`, docs/checks.md and the rules of a SARIF report all come from here.
import { compareStrings } from "../base/order.js";
import { FORMATTING } from "../findings/categories.js";
import type { Example } from "../lint/check-interface.js";
import { GROUPS, type Catalogue } from "../lint/check-list.js";
import type { Check } from "../lint/check.js";

/** A category of findings. */
export interface Topic extends Pick<Check, "name" | "summary" | "why" | "fix">, Partial<Pick<Check, "group">> {
  readonly default: Check["default"] | "always";
  readonly example?: Example;
}

const OTHER_CATEGORIES: readonly Topic[] = [
  {
    name: FORMATTING,
    summary: "A file is not laid out as `lucicfg fmt` prints it.",
    why: "One layout keeps diffs small, and presubmits that run lucicfg demand it. ",
    default: "on",
    example: { bad: "POOLS=['ci','try']", good: 'POOLS = ["ci", "try"]' },
    fix: { safety: "safe", does: "Formats the file, and verifies that it is the same program with the same comments." },
  },
  {
    name: "syntax",
    summary: "A file is not Starlark.",
    why: "It is left untouched, and no check runs on it.",
    default: "always",
  },
  {
    name: "config",
    summary: "A configuration file is wrong.",
    why: "After an error, no file that it governs is checked or changed.",
    default: "always",
  },
  {
    name: "linter",
    summary: "A check list names a check that does not exist.",
    why: "The name has no effect. This never fails a run.",
    default: "always",
  },
  {
    name: "io",
    summary: "A file could not be read or written, or was skipped.",
    why: "It is left as it was, and the other files go on.",
    default: "always",
  },
  {
    name: "internal",
    summary: "lucifmt or a plugin failed on a file.",
    why: "That is a fault in the tool, not in the file. Please report it.",
    default: "always",
  },
];

export function topicsOf(catalogue: Catalogue): Topic[] {
  const keyOf = ({ group, name }: Check): string => `${GROUPS.indexOf(group) + 1}${name}`;
  return [...catalogue.toSorted((a, b) => compareStrings(keyOf(a), keyOf(b))), ...OTHER_CATEGORIES];
}

function whenItRuns({ name, group, default: status }: Topic): string {
  if (status === "always") return "Always on.";
  if (status === "off") return `Off by default; turn it on with \`+${name}\` in a check list.`;
  const silence =
    name === FORMATTING
      ? "Turn it off with"
      : `Silence one finding with \`# buildifier: disable=${name}\` above or behind the code, or all with`;
  return `${status === "on" ? "On by default." : `Advice by default, in the group \`${group}\`.`} ${silence} \`-${name}\` in a check list.`;
}

export function explanationOf(topic: Topic, form: "text" | "markdown"): string {
  const { summary, why, example, fix, default: status, name } = topic;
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
    ...(status === "always" ? [] : [fix ? `${FIX_LABELS[fixKind(topic)] ?? "Fix"}: ${fix.does}` : "Fix: none."]),
    whenItRuns(topic) + silencing,
  ].join("\n\n");
}

const FIX_LABELS: Readonly<Record<string, string>> = { safe: "Safe fix", unsafe: "Unsafe fix" };

/** `safe`, `unsafe`, `both`, `yes` for a plugin's fix, or `-`. */
export function fixKind({ fix }: Topic): string {
  return fix ? (fix.safety ?? "yes") : "-";
}
