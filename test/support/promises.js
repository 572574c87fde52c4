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
  // A later check offers again the fixes that were dropped for bringing a new finding.
  const left = [...findings, ...check(text).findings.map((each) => ({ ...each, fix: undefined }))];
  const faults = left.filter(
    (each) => ["syntax", "internal"].includes(each.category) || (each.fix && (each.fix.safe || unsafe)),
  );
  assert.deepEqual(
    faults.map(({ category, message }) => `${category}: ${message}`),
    [],
  );
  // Formatting can move code out of the reach of a directive. One run leaves that alone, but the next cannot know.
  if (!/disable=|@unused/.test(input)) assert.equal(fix(text, unsafe).text, text);
  const withoutOldName = (comment) => comment.replace(/s(?:ky|tar)lar[k\u212a]/giu, "");
  const kept = withoutOldName(commentsOf(text).join("\n"));
  if (!unsafe)
    assert.deepEqual(
      commentsOf(input).filter((comment) => !kept.includes(withoutOldName(comment))),
      [],
    );
  return text;
}
