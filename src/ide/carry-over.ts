import { type Finding, rangeOf, spanOf } from "../findings/finding.js";
import type { Source } from "../syntax/text/source.js";

/**
 * Moves findings from an earlier text of a file to the present one, so that they do not blink while evaluation is under
 * way. Those in the part that has changed are dropped.
 */
export function carriedOver(findings: readonly Finding[], before: Source, now: Source): Finding[] {
  const [old, fresh] = [before.text, now.text];
  const shortest = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === fresh[head]) head++;
  while (tail < shortest - head && old.at(-tail - 1) === fresh.at(-tail - 1)) tail++;
  return findings.flatMap((finding) => {
    const { start, end } = spanOf(finding);
    const shift = end <= head ? 0 : start >= old.length - tail ? fresh.length - old.length : undefined;
    return shift === undefined ? [] : [{ ...finding, ...rangeOf(now, { start: start + shift, end: end + shift }) }];
  });
}
