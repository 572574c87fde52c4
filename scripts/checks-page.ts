import { BUILT_IN } from "../src/engine/catalogue.js";
import { INERT_NAMES } from "../src/lint/check-list.js";
import { explanationOf, fixKind, type Topic, topicsOf } from "../src/report/explain.js";

/** The text of docs/checks.md. */
export function checksPage(): string {
  const topics = topicsOf(BUILT_IN);
  const row = (topic: Topic): string =>
    `| [${topic.name}](#${topic.name}) | ${topic.default} | ${fixKind(topic)} | ${topic.summary.replaceAll("|", "\\|")} |`;
  const sections = [
    "# Checks",
    "`npm run docs` writes this page from the files under `rules/`; `lucifmt explain` prints the same. [Configuration](configuration.md#check-lists) says how to choose checks. Those marked `advice` form the group [`semantic`](semantic.md).",
    ["| Check | Default | Fix | Finds |", "| --- | --- | --- | --- |", ...topics.map(row)].join("\n"),
    `A check list also accepts these names, which as in lucicfg never report anything: ${INERT_NAMES.map((name) => `\`${name}\``).join(", ")}.`,
    ...topics.map((topic) => `## ${topic.name}\n\n${explanationOf(topic, "markdown")}`),
  ];
  return `${sections.join("\n\n")}\n`;
}
