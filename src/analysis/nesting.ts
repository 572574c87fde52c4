import type { Span } from "../syntax/tree.js";

/** Tracks the constructs around a node while nodes are visited in source order. */
export class Nesting<Construct extends Span> {
  private readonly open: Construct[] = [];

  enter(construct: Construct): void {
    this.around(construct);
    this.open.push(construct);
  }

  /** The constructs that were entered and still hold this place, outermost first. */
  around({ start }: Span): readonly Construct[] {
    while ((this.open.at(-1)?.end ?? Infinity) <= start) this.open.pop();
    return this.open;
  }
}
