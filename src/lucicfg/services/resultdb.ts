import { bytesOf } from "../output/generation.js";
import { between, matching, onText, regexpFor } from "../schema/limits.js";
import { Part } from "./part.js";

// What Buildbucket demands of a builder's ResultDB settings.

const ALL_RESULTS = 0;
const PATTERN = [
  regexpFor("Buildbucket"),
  matching(
    "invalid-regexp",
    "Buildbucket",
    "(?!\\^).*(?<!\\$)",
    "not start with `^` or end with `$`, since it is anchored anyway",
  ),
];
const VARIANT_KEY = matching(
  "invalid-name",
  "Buildbucket",
  "(?=.{1,64}$)[a-z][a-z0-9_]*(/[a-z][a-z0-9_]*)*",
  "be a key of at most 64 of `a-z`, `0-9`, `_` and `/`, with a letter first",
);
const VARIANT_VALUE = onText(
  "invalid-value",
  "Buildbucket",
  "be printable text of at most 256 bytes, in Unicode's composed form",
  (text) =>
    Buffer.byteLength(text) <= 256 && text === text.normalize() && /^[\p{L}\p{M}\p{N}\p{P}\p{S} ]*$/u.test(text),
);

export function checkResultdb(settings: Part): void {
  settings.part("history_options")?.forbid("in `history_options`", "commit");
  for (const table of settings.parts("bq_exports")) {
    table.require("project", "dataset", "table");
    if (!table.has("test_results") && !table.has("text_artifacts"))
      table.refuse("an export needs `test_results` or `text_artifacts`.", ["test_results", "text_artifacts"]);
    table.part("test_results")?.parts("predicate").forEach(checkTestResults);
    for (const artifacts of table.part("text_artifacts")?.parts("predicate") ?? []) {
      artifacts.apply("content_type_regexp", ...PATTERN);
      artifacts.forbid("in an export", "work_units", "artifact_kind");
      artifacts.parts("test_result_predicate").forEach(checkTestResults);
    }
  }
}

function checkTestResults(predicate: Part): void {
  predicate.apply("test_id_regexp", ...PATTERN);
  predicate.apply("expectancy", between("Buildbucket", 0, 2));
  if (predicate.number("expectancy") === ALL_RESULTS)
    predicate.forbid("without `unexpected_only`", "exclude_exonerated");
  for (const test of predicate.parts("variant")) {
    const variant = test.part("equals") ?? test.part("contains");
    if (variant) checkVariant(variant);
    else test.refuse("a `variant` needs `equals` or `contains`.", ["equals", "contains"]);
  }
}

function checkVariant(variant: Part): void {
  const entries = variant.entries("def");
  const isSound = entries.every(
    ({ key, value }) =>
      variant.applyTo("variant", key, [VARIANT_KEY]) && variant.applyTo("variant", value, [VARIANT_VALUE]),
  );
  // On the wire, each string and each entry has a tag and a length in front.
  const framed = (size: number): number => size + (size < 128 ? 2 : 3);
  const size = entries.reduce(
    (sum, { key, value }) => sum + framed(framed(bytesOf(key).length) + framed(bytesOf(value).length)),
    0,
  );
  if (isSound && size > 1024) variant.refuse(`a variant takes ${size} bytes, and may take at most 1024.`, ["def"]);
}
