import { shortened } from "../base/wording.js";
import { BUILT_IN } from "../engine/catalogue.js";
import type { Result } from "../engine/snapshot.js";
import { FIXED_CATEGORIES, FORMATTING } from "../findings/categories.js";
import { type Edit, type Finding, type Fix, spanOf } from "../findings/finding.js";
import { insert } from "../lint/edits.js";
import { fixTitle } from "../report/report.js";
import type { Source } from "../syntax/text/source.js";
import type { Block, Module, Node, Statement } from "../syntax/tree.js";
import { blocksOf, walk } from "../syntax/walk.js";
import type { LoadOffer } from "./add-load.js";

/** A change to one document that the user may choose. */
export interface Action {
  readonly title: string;
  readonly finding: Finding;
  /** The edits, or the whole new text. */
  readonly change: readonly Edit[] | string;
  readonly isPreferred: boolean;
}

/**
 * First what fixes each finding, then formatting, and last the comments that silence them.
 * @param loadsOf The loads that would bring in a name.
 */
export function actionsFor(
  { source, module, formatted = "" }: Result,
  findings: readonly Finding[],
  loadsOf: (name: string) => LoadOffer[],
): Action[] {
  const mending = findings.flatMap((finding): Action[] => {
    const { category, fix } = finding;
    if (category === FORMATTING) return [];
    const marked = source.text.slice(finding.start.index, finding.end.index);
    // A name that is spelled as in another file is more likely missing its load than misspelt.
    const loads = (category === "undefined-name" ? loadsOf(marked) : []).map(({ reference, edit }) =>
      actionOf(source, finding, { title: `Load \`${marked}\` from ${reference}`, edits: [edit] }),
    );
    const own = fix ? { title: titleOfFix(source, finding, fix), edits: fix.edits } : suggestedChange(marked, finding);
    return own ? [...loads, { ...actionOf(source, finding, own), isPreferred: !!fix?.safe }] : loads;
  });
  const formatting = findings
    .filter(({ category, fix }) => category === FORMATTING && fix)
    .map((finding) => ({ title: "Format the file", finding, change: formatted, isPreferred: true }));
  const silencing = findings.flatMap((finding) => {
    const canSilence = module && finding.category !== FORMATTING && !FIXED_CATEGORIES.includes(finding.category);
    const offer = canSilence && silence(source, module, finding);
    return offer ? [actionOf(source, finding, offer)] : [];
  });
  return [...mending, ...formatting, ...silencing];
}

function actionOf(source: Source, finding: Finding, { title, edits }: Offer): Action {
  return { title, finding, change: withOwnLineEnds(source, edits), isPreferred: false };
}

interface Offer {
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** Writes the name that a message suggests, if what is marked is a name or a string, or ends in a member. */
function suggestedChange(marked: string, finding: Finding): Offer | undefined {
  const [, wrong, meant] = /^(?:.*?["`]([^"`]*)["`])?.*Did you mean `([^`]+)`\?$/s.exec(finding.message) ?? [];
  const [, before = "", written = "", after = ""] =
    /^(["'])([^"'\\\n]*)(["'])$/.exec(marked) ?? /^((?:.*\.)?)(\w+)()$/s.exec(marked) ?? [];
  if (meant === undefined || written === "" || /["'\\]/.test(meant) || !finding.message.includes(written))
    return undefined;
  // A literal can be only the end of the name, as in `"ci/" + "linux"`.
  const prefix = after && wrong?.endsWith(written) ? wrong.slice(0, -written.length) : "";
  if (!meant.startsWith(prefix)) return undefined;
  const { start, end } = spanOf(finding);
  const edit = { start: start + before.length, end: end - after.length, text: meant.slice(prefix.length) };
  return { title: `Change to \`${edit.text}\``, edits: [edit] };
}

function titleOfFix({ text }: Source, finding: Finding, fix: Fix): string {
  const short = (part: string): string => shortened(part.split("\n")[0]?.replace(/^["']|["']$/g, "") ?? "", 60);
  const title = BUILT_IN.find(({ name }) => name === finding.category)?.fix?.title;
  const own = title?.(short(text.slice(finding.start.index, finding.end.index)), short(fix.edits[0]?.text ?? ""));
  return own === undefined ? fixTitle(finding.category, fix) : `${own}${fix.safe ? "" : " (could change behaviour)"}`;
}

function withOwnLineEnds({ stored }: Source, edits: readonly Edit[]): readonly Edit[] {
  return stored.includes("\r\n") ? edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", "\r\n") })) : edits;
}

/** Puts a directive above the innermost statement that holds the finding and starts its line. */
function silence(source: Source, module: Module, { category, start: { index: start } }: Finding): Offer | undefined {
  const indentBefore = (offset: number): string | undefined => {
    const lineStart = source.lineStart(source.lineAt(offset));
    const indent = source.text.slice(lineStart, offset);
    return /^[ \t]*$/.test(indent) && source.text[lineStart - 2] !== "\\" ? indent : undefined;
  };
  const ownLine = module.comments.find((comment) => comment.start === start && comment.placement === "line");
  let anchor = ownLine?.start;
  for (let block: Block | undefined = ownLine ? undefined : module.body; block;) {
    const holders: Statement[] = block.statements.filter((statement) => statement.start <= start);
    anchor = holders.findLast((statement) => indentBefore(statement.start) !== undefined)?.start ?? anchor;
    block = holders
      .slice(-1)
      .flatMap(blocksOf)
      .findLast(
        ({ statements }) =>
          (statements[0]?.start ?? Infinity) <= start && start <= source.lineEnd(statements.at(-1)?.endLine ?? 0),
      );
  }
  // A `#!` line has to stay first.
  if (anchor === undefined || source.text.startsWith("#!", anchor)) return undefined;
  const covered: Node[] = [];
  walk(module.body.statements, (node) => node.start === anchor && covered.push(node));
  const lines = Math.max(1, ...covered.map(({ line, endLine }) => endLine - line + 1));
  return {
    title: `Silence ${category} ${lines === 1 ? "on this line" : `in this whole statement (${lines} lines)`}`,
    edits: insert(anchor, `# buildifier: disable=${category}\n${indentBefore(anchor) ?? ""}`),
  };
}
