import type { Block, BlockEntry, Comment, Node } from "../tree.js";
import { childrenOf } from "../walk.js";
import { attach } from "./comments.js";
import { groupAt } from "./line-comments.js";

/**
 * Attaches the comments inside and behind statements. A leading comment goes to the outermost node that starts next,
 * and a trailing one to the outermost node that ends last before it.
 */
export function attachInlineComments(body: Block, comments: readonly Comment[]): void {
  const inline = comments.filter((comment) => comment.placement !== "line");
  if (inline.length === 0) return;
  const attacher = new Attacher(inline);
  attacher.block(body);
  attacher.finish(body);
}

interface Step {
  readonly node: Node;
  readonly isExit: boolean;
  readonly inBrackets: boolean;
}

class Attacher {
  private next = 0;
  /** Leading comments that have been passed and wait for the next node. */
  private leading: Comment[] = [];
  private statement: BlockEntry | undefined = undefined;
  /** The node of the current statement that has ended last. */
  private ended: Node | undefined = undefined;

  constructor(private readonly comments: readonly Comment[]) {}

  block(block: Block): void {
    for (const entry of block.entries) {
      this.passTo(entry.start);
      this.giveLeading(entry, "before", entry);
      this.statement = entry;
      this.ended = undefined;
      this.entry(entry);
    }
  }

  finish(body: Block): void {
    this.passTo(Infinity);
    const [first] = this.leading;
    if (!first) return;
    const group = groupAt(first);
    this.giveLeading(group, "after", group);
    body.entries = [...body.entries, group];
  }

  private entry(entry: BlockEntry): void {
    if (entry.kind === "Def") {
      // lucicfg attaches nothing to the name or the return annotation.
      for (const parameter of entry.parameters) this.tree(parameter, true);
      this.block(entry.body);
    } else if (entry.kind === "For") {
      this.tree(entry.target, false);
      this.tree(entry.iterable, false);
      this.block(entry.body);
    } else if (entry.kind === "If") {
      entry.branches.forEach((branch, index) => {
        this.passTo(branch.start);
        this.statement = entry;
        if (index > 0) this.ended = branch;
        if (branch.condition) this.tree(branch.condition, false);
        this.block(branch.body);
      });
    } else {
      this.tree(entry, false);
    }
  }

  private tree(root: Node, rootInBrackets: boolean): void {
    const steps: Step[] = [{ node: root, isExit: false, inBrackets: rootInBrackets }];
    for (let step = steps.pop(); step; step = steps.pop()) {
      const { node, inBrackets } = step;
      if (step.isExit) {
        this.passTo(node.end);
        if (endsInCommentableBracket(node)) this.giveLeading(node, "closing", undefined);
        this.ended = node;
        continue;
      }
      this.passTo(node.start);
      // Outside brackets a comment line would cut the statement in two, so it goes above the statement.
      this.giveLeading(inBrackets ? node : (this.statement ?? node), "before", node);
      steps.push({ node, isExit: true, inBrackets });
      if ((this.comments[this.next]?.start ?? Infinity) >= node.end) continue;
      for (const child of anchorsIn(node).toReversed()) {
        steps.push({ node: child, isExit: false, inBrackets: inBrackets || encloses(node, child) });
      }
    }
  }

  private passTo(offset: number): void {
    for (
      let comment = this.comments[this.next];
      comment && comment.start < offset;
      comment = this.comments[++this.next]
    ) {
      const { ended, statement } = this;
      if (comment.placement === "leading") this.leading.push(comment);
      else if (ended) attach(comment, ended, "trailing", ended.kind === "Branch" ? undefined : ended);
      else if (statement) attach(comment, statement, "before", statement);
    }
  }

  private giveLeading(node: Node, place: "before" | "after" | "closing", owner: Node | undefined): void {
    if (this.leading.length === 0) return;
    for (const comment of this.leading) attach(comment, node, place, owner);
    node.comments?.[place].sort((a, b) => a.start - b.start);
    this.leading = [];
  }
}

/** lucicfg attaches nothing to the name of an annotated parameter without stars. */
function anchorsIn(node: Node): readonly Node[] {
  const children = childrenOf(node);
  return node.kind === "Parameter" && node.annotation && node.stars === ""
    ? children.filter((child) => child !== node.name)
    : children;
}

const BRACKETED = new Set(["List", "Set", "Dict", "Parenthesized", "Comprehension", "Call", "Load"]);

/** Comments can stand above every closing bracket but that of an index or slice. */
function endsInCommentableBracket(node: Node): boolean {
  return BRACKETED.has(node.kind) || (node.kind === "Tuple" && !node.bare);
}

function encloses(node: Node, child: Node): boolean {
  const hasBrackets = endsInCommentableBracket(node) || node.kind === "Index" || node.kind === "Slice";
  return hasBrackets && child.start > node.start;
}
