import type { Comment, Comments, Node } from "../tree.js";

const NONE: readonly Comment[] = [];

export function attach(comment: Comment, node: Node, place: keyof Comments, owner: Node | undefined): void {
  node.comments ??= { before: [], trailing: [], after: [], closing: [] };
  node.comments[place].push(comment);
  comment.owner = owner;
}

export function commentsAt(node: Node, place: keyof Comments): readonly Comment[] {
  return node.comments?.[place] ?? NONE;
}

/** The comments above, behind and below a node. */
export function ownComments(node: Node): readonly Comment[] {
  return node.comments ? [...node.comments.before, ...node.comments.trailing, ...node.comments.after] : NONE;
}

/** Whether a comment holds a lower-case marker such as `keep sorted`, in any case. */
export function hasMarker(comments: readonly Comment[], marker: string): boolean {
  return comments.some((comment) => comment.text.toLowerCase().includes(marker));
}
