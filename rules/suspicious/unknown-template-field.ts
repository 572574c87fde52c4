import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { didYouMean, nearest } from "../../src/base/suggest.js";
import { defineCheck } from "../../src/lint/check.js";
import { KINDS } from "../../src/lucicfg/graph/kinds.js";
import { TEMPLATE_FIELDS } from "../../src/lucicfg/services/facts.js";
import { textIn } from "../../src/starlark/values/make.js";
import { exampleWith } from "../example-project.js";

export const unknownTemplateField = defineCheck({
  name: "unknown-template-field",
  group: "suspicious",
  default: "advice",
  summary: "A notifier's template uses a field that its input does not have.",
  why: "LUCI Notify checks only the syntax of a template. When a build fails, it sends an error in place of the mail.",
  example: exampleWith(
    (field) => `luci.notifier_template(name = "default", body = "Failed\\n\\n{{${field}}}")`,
    ".SummaryMarkdown",
    ".Build.SummaryMarkdown",
  ),
  applies: isLucicfgModule,
  isEvaluated: true,
  judge({ graph, report }) {
    const templates = new Map(graph.ofKind(KINDS.NOTIFIER_TEMPLATE).map((node) => [node.name, node]));
    // Another template may get any input, so its fields are not known.
    const used = new Set(
      [...templates.values()].filter(
        (node) => node.name === "default" || graph.parentsOf(node, KINDS.NOTIFIABLE).length > 0,
      ),
    );
    for (const template of used) {
      const value = template.prop("body");
      const { chains, included } = usesIn(textIn(value) ?? "");
      for (const name of included) used.add(templates.get(name) ?? template);
      const [fault] = chains.flatMap((chain) => faultIn(chain) ?? []);
      if (fault)
        report({
          trace: template.declaration.trace,
          value,
          message: `LUCI Notify would send an error in place of this mail: ${fault}`,
        });
    }
  },
});

const STRING = String.raw`"(?:[^"\\]|\\.)*"|\x60[^\x60]*\x60|'(?:[^'\\]|\\.)*'`;
const ACTION = new RegExp(String.raw`\{\{-?\s*(?:\/\*.*?\*\/\s*-?\}\}|((?:${STRING}|[^"'\x60])*?)\}\})`, "gs");

/** The chains of fields that start at the whole input, and the templates that are given all of it. */
function usesIn(body: string): { chains: string[]; included: string[] } {
  const chains: string[] = [];
  const included: string[] = [];
  /** For each open action, what its body keeps of the input: all of it, only `$`, or nothing. */
  const open: ("dot" | "$" | "nothing")[] = [];
  for (const [, action = ""] of body.matchAll(ACTION)) {
    const [keyword = ""] = /^(?:else\s+with\b|\w+)/.exec(action) ?? [];
    // What follows an `else` has the dot from before the `range` or `with`.
    if (keyword.startsWith("else") && open.at(-1) === "$") open.splice(-1, 1, "dot");
    const hasInput = !open.includes("nothing");
    const hasDot = hasInput && !open.includes("$");
    const code = action.replace(new RegExp(STRING, "gs"), '""');
    for (const [, root, chain = ""] of code.matchAll(/(?<![\w$).])(\$?)((?:\.[A-Za-z_]\w*)+)/g))
      if (root ? hasInput : hasDot) chains.push(chain);
    const [, name, argument] = /^template\s+"([^"]*)"\s+([.$])\s*-?$/.exec(action) ?? [];
    if (name !== undefined && (argument === "$" ? hasInput : hasDot)) included.push(name);
    if (keyword === "end") open.pop();
    else if (keyword === "if") open.push("dot");
    else if (keyword === "range" || keyword === "with") open.push("$");
    else if (keyword === "define" || keyword === "block") open.push("nothing");
    else if (/^else\s/.test(keyword) && open.at(-1) === "dot") open.splice(-1, 1, "$");
  }
  return { chains, included };
}

function faultIn(chain: string): string | undefined {
  let path = "";
  for (const written of chain.slice(1).split(".")) {
    const fields = TEMPLATE_FIELDS.get(path);
    const field = fields?.find((each) => written === each || written === `Get${each}`);
    if (!fields || written === "String") return undefined;
    if (!field)
      return `${path ? `\`${path}\`` : "the input"} has no field \`${written}\`.${didYouMean(meant(path, written))}`;
    path += `.${field}`;
  }
  return undefined;
}

function meant(path: string, written: string): { text: string } | undefined {
  const plain = written.replaceAll("_", "").toLowerCase();
  const below = [...TEMPLATE_FIELDS].filter(([each]) => each.startsWith(path));
  const [text] = below.flatMap(([each, fields]) =>
    fields.flatMap((field) => (field.toLowerCase() === plain ? `${each}.${field}` : [])),
  );
  return text ? { text } : nearest(written, TEMPLATE_FIELDS.get(path) ?? []);
}
