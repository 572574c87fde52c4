import type { Block, BlockEntry, Comment, CommentGroup, Node, Statement } from "../tree.js";
import { blocksOf } from "../walk.js";
import { attach } from "./comments.js";

/**
 * Gives each comment line between statements to the statement below it, the statement above it, or a `CommentGroup`,
 * and sets where each compound statement ends.
 */
export function placeLineComments(text: string, body: Block, comments: readonly Comment[]): void {
  const lines = comments.filter((comment) => comment.placement === "line");
  new Placer(text, lines).place(body, Infinity, true);
}

class Placer {
  private next = 0;

  constructor(
    private readonly text: string,
    private readonly comments: readonly Comment[],
  ) {}

  /**
   * `limit` is where the code after the block starts. A block leaves the comments at its end that are indented less
   * than itself to the enclosing block, unless `keepsAll`, as before `elif` and `else`.
   */
  place(block: Block, limit: number, keepsAll: boolean): void {
    const entries: BlockEntry[] = [];
    let previous: Statement | undefined;
    block.statements.forEach((statement, index) => {
      this.distribute(this.takeGroups(statement.start, 0), previous, statement, entries);
      entries.push(statement);
      this.placeInside(statement, block.statements[index + 1]?.start ?? limit);
      previous = statement;
    });
    if (keepsAll || !block.oneLine) {
      const hasComments = (this.comments[this.next]?.start ?? limit) < limit;
      const column = keepsAll || !hasComments ? 0 : this.columnOf(block.statements[0]?.start ?? 0);
      this.distribute(this.takeGroups(limit, column), previous, undefined, entries);
    }
    block.entries = entries;
  }

  private placeInside(statement: Statement, limit: number): void {
    if (statement.kind === "Def" || statement.kind === "For") {
      this.place(statement.body, limit, false);
      endWith(statement, statement.body);
    } else if (statement.kind === "If") {
      statement.branches.forEach((branch, index) => {
        const following = statement.branches[index + 1];
        this.place(branch.body, following?.start ?? limit, following !== undefined);
        endWith(branch, branch.body);
        endWith(statement, branch.body);
      });
    }
  }

  /** Takes the comments before `limit`, up to the first that starts left of `column`, in groups of adjacent lines. */
  private takeGroups(limit: number, column: number): Comment[][] {
    const groups: Comment[][] = [];
    for (
      let comment = this.comments[this.next];
      comment && comment.start < limit;
      comment = this.comments[++this.next]
    ) {
      if (column > 0 && this.columnOf(comment.start) < column) break;
      const group = groups.at(-1);
      if (group?.at(-1)?.line === comment.line - 1) group.push(comment);
      else groups.push([comment]);
    }
    return groups;
  }

  private distribute(
    groups: readonly Comment[][],
    above: Statement | undefined,
    below: Statement | undefined,
    entries: BlockEntry[],
  ): void {
    groups.forEach((group, index) => {
      const [first] = group;
      if (!first) return;
      const isLeading = below?.line === first.line + group.length;
      let owner: BlockEntry | undefined = isLeading ? below : undefined;
      if (index === 0 && above && takesFollowUp(above, first)) owner ??= above;
      if (!owner) entries.push((owner = groupAt(first)));
      for (const comment of group) attach(comment, owner, isLeading ? "before" : "after", owner);
    });
  }

  private columnOf(offset: number): number {
    return offset === 0 ? 0 : offset - this.text.lastIndexOf("\n", offset - 1) - 1;
  }
}

/** lucicfg ignores blank lines after a one-line block, and never gives an indented block's comments to its header. */
function takesFollowUp(statement: Statement, comment: Comment): boolean {
  return blocksOf(statement).at(-1)?.oneLine ?? comment.line === statement.endLine + 1;
}

export function groupAt({ start, line }: Comment): CommentGroup {
  return { kind: "CommentGroup", start, end: start, line, endLine: line, comments: undefined };
}

function endWith(node: Node, block: Block): void {
  const last = block.entries.at(-1) ?? node;
  node.end = last.end;
  node.endLine = last.endLine;
}
