// What must hold for every input. Golden cases, property tests and the long run all go through here.
import assert from "node:assert/strict";

/** Finds comments without lucifmt's own scanner, so that a fault there cannot hide itself. */
export function commentsOf(text) {
  const tokens =
    /#[^\r\n]*|"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\\r\n|\\[^]|[^"\\\n])*"|'(?:\\\r\n|\\[^]|[^'\\\n])*'/g;
  return (text.match(tokens) ?? []).filter((token) => token.startsWith("#")).map((token) => token.trim());
}

/** Fixing ends without a fault, gives text that parses, leaves nothing that it could fix, and safe fixes keep comments. */
export function assertFixingHolds({ check, fix }, input, unsafe) {
  const { text, findings } = fix(input, unsafe);
  if (!check(input).module) return assert.equal(text, input);
  const left = [...findings, ...check(text).findings];
  const faults = left.filter(
    (each) => ["syntax", "internal"].includes(each.category) || (each.fix && (each.fix.safe || unsafe)),
  );
  assert.deepEqual(
    faults.map(({ category, message }) => `${category}: ${message}`),
    [],
  );
  assert.equal(fix(text, unsafe).text, text);
  const withoutOldName = (comment) => comment.replace(/s(?:ky|tar)lar[k\u212a]/giu, "");
  const kept = withoutOldName(commentsOf(text).join("\n"));
  if (!unsafe)
    assert.deepEqual(
      commentsOf(input).filter((comment) => !kept.includes(withoutOldName(comment))),
      [],
    );
  return text;
}
