import { catching } from "../../base/catching.js";
import { StarlarkSyntaxError } from "../syntax-error.js";
import { unexpected } from "./causes.js";
import { mask } from "./mask.js";
import { checkPairing } from "./pairing.js";
import { isLayout, type Token } from "./token.js";
import { checkTokenOrder } from "./token-order.js";
import { treeSitter } from "./tree-sitter/parser.js";

/**
 * The error to report for a failed parse. tree-sitter tells only roughly where it went wrong, and never why.
 * @param fromReader Where the tree and the tokens first disagreed.
 * @param isTreeBroken Whether tree-sitter found an error itself. It may then have blamed good code before the bad.
 */
export function diagnose(
  tokens: readonly Token[],
  fromReader: StarlarkSyntaxError,
  isTreeBroken: boolean,
): StarlarkSyntaxError {
  const byRule = catching(StarlarkSyntaxError, () => {
    checkTokenOrder(tokens);
    checkPairing(tokens);
  });
  if (byRule || !isTreeBroken) return byRule || fromReader;
  const first = firstTokenOfBadLine(tokens);
  if (fromReader.span.start > (tokens[first]?.start ?? 0)) return fromReader;
  return unexpected(tokens, first, "This statement is not valid. Check its commas, colons and brackets.");
}

/** Halves the file until it has the shortest beginning that tree-sitter refuses. */
function firstTokenOfBadLine(tokens: readonly Token[]): number {
  const lineEnds = tokens.flatMap(({ kind }, index) => (kind === "newline" ? [index] : []));
  let [low, high] = [0, lineEnds.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (treeSitter().outline(mask(tokens.slice(0, (lineEnds[middle] ?? 0) + 1))).hasError) high = middle;
    else low = middle + 1;
  }
  return tokens.findLastIndex(({ kind }, index) => index < (lineEnds[low] ?? 0) && isLayout(kind)) + 1;
}
