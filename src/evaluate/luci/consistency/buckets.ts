import { repeats } from "../../../base/repeats.js";
import { capitalized, quoted } from "../../../base/wording.js";
import { truthOf } from "../../values/compare.js";
import { shadowPoolsOf } from "../argument-rules.js";
import { type Declaration, declaredAt, titleOf } from "../declarations.js";
import { type Graph, inconsistent, isSet } from "./graph.js";

export function checkBuckets(graph: Graph): void {
  const shadows = graph.links("shadows");
  for (const { item, key, first } of repeats(shadows, ({ identity }) => identity)) {
    const message = `The bucket ${quoted(key)} is already shadowed by ${titleOf(first.from)}, and can have only one shadow.`;
    item.from.call.report("duplicate-declaration", message, {
      parameter: "shadows",
      related: [declaredAt(first.from, "It is first shadowed here.")],
    });
  }
  const bucketOf = (declaration: Declaration): Declaration | undefined =>
    graph.references.of(declaration, "bucket")[0]?.target;
  const [shadowed, knowsShadows] = [new Set(shadows.map(({ target }) => target)), graph.knowsAll("shadows")];
  for (const builder of graph.of("builder")) {
    const bucket = bucketOf(builder);
    if (!bucket) continue;
    if (isSet(bucket, "dynamic"))
      inconsistent(builder, `${capitalized(titleOf(bucket))} is dynamic, so it can have no builder of its own.`, {
        parameter: "bucket",
        related: [declaredAt(bucket, "The bucket is declared here.")],
      });
    const usesShadow =
      isSet(builder, "shadow_service_account") ||
      isSet(builder, "shadow_pool") ||
      shadowPoolsOf(builder.call).length === 1;
    if (usesShadow && knowsShadows && !shadowed.has(bucket))
      inconsistent(
        builder,
        `${capitalized(titleOf(builder))} has settings for a shadow bucket, but no bucket \`shadows\` ${titleOf(bucket)}.`,
        { parameter: "shadow_pool" },
      );
  }
  const templates = graph.of("dynamic_builder_template");
  for (const template of templates) {
    const bucket = bucketOf(template);
    if (bucket && truthOf(bucket.call.get("dynamic")) === false)
      inconsistent(
        template,
        `${capitalized(titleOf(bucket))} is not dynamic, so it can have no builder template. Pass \`dynamic = True\` to it.`,
      );
  }
  for (const { item, key, first } of repeats(templates, (template) => bucketOf(template)?.name)) {
    const related = [declaredAt(first, "The first one is declared here.")];
    item.call.report(
      "duplicate-declaration",
      `The bucket ${quoted(key)} already has a builder template. Remove one of them.`,
      { related },
    );
  }
}
