import { didYouMean, nearest } from "../base/suggest.js";
import { UsageError } from "../base/usage-error.js";
import { absolutePath } from "../files/paths.js";
import { GROUPS, INERT_NAMES, isInGroup } from "../lint/check-list.js";
import { explanationOf, fixKind, topicsOf, type Topic } from "../report/explain.js";
import { loadCatalogue } from "../run/plugins.js";
import { Arguments } from "./arguments.js";
import { HELP } from "./help.js";
import { STDOUT, workingDirectory, write } from "./terminal.js";

/** `lucifmt explain [check]` */
export async function explainCommand(argv: readonly string[]): Promise<number> {
  const args = new Arguments(argv, { plugin: { type: "string" }, help: { type: "boolean", short: "h" } });
  const [name, surplus] = args.positionals;
  if (surplus !== undefined) throw new UsageError("explain takes the name of one check.");
  const catalogue = await loadCatalogue(args.all("plugin").map((each) => absolutePath(workingDirectory(), each)));
  const topics = topicsOf(catalogue);
  const topic = topics.find((each) => each.name === name);
  if (args.has("help")) write(STDOUT, HELP);
  else if (topic) write(STDOUT, `${topic.name}\n\n${wrapped(explanationOf(topic, "text"))}\n`);
  else if (name === undefined) write(STDOUT, table(topics.filter((each) => each.default !== "always")));
  else if (GROUPS.includes(name))
    write(
      STDOUT,
      table(topicsOf(catalogue.filter((each) => isInGroup(each, name))).filter((each) => each.default === "advice")),
    );
  else if (INERT_NAMES.includes(name))
    write(STDOUT, `${name}\n\nA check list may name it, but as in lucicfg it never reports anything.\n`);
  else
    throw new UsageError(
      `There is no check \`${name}\`.${
        didYouMean(
          nearest(
            name,
            topics.map((each) => each.name),
          ),
        ) || " `lucifmt explain` lists them."
      }`,
    );
  return 0;
}

function table(topics: readonly Topic[]): string {
  const width = Math.max(...topics.map(({ name }) => name.length));
  const row = (name: string, status: string, fix: string, summary: string): string =>
    `${name.padEnd(width)}  ${status.padEnd(7)}  ${fix.padEnd(6)}  ${summary}\n`;
  const rows = topics.map((topic) => row(topic.name, topic.default, fixKind(topic), topic.summary));
  return `${row("CHECK", "DEFAULT", "FIX", "FINDS")}${rows.join("")}\n\`lucifmt explain CHECK\` says more about one.\n`;
}

/** Breaks prose at 100 columns, but not inside backticks, and leaves indented code alone. */
function wrapped(text: string): string {
  return text.replace(/^\S.*$/gm, (paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.match(/(?:`[^`]*`|\S)+/g) ?? []) {
      const last = lines.at(-1);
      if (last !== undefined && last.length + word.length < 100) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(word);
    }
    return lines.join("\n");
  });
}
