import { repeats } from "../../base/repeats.js";
import { capitalized } from "../../base/wording.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { KINDS } from "../graph/kinds.js";
import type { LuciKeys } from "../graph/luci-keys.js";
import { isSet } from "../parts.js";
import { declaredAt, reportInconsistent } from "./report.js";

export function checkBuckets(graph: ClosedGraph, keys: LuciKeys): void {
  const knowsShadows = !graph.doubtOnEdges(KINDS.BUCKET, KINDS.SHADOWED_BUCKET);
  for (const bucket of graph.ofKind(KINDS.BUCKET)) {
    const isDynamic = isSet(bucket.prop("dynamic"));
    const mayBeShadowed = !knowsShadows || !!keys.named(KINDS.SHADOW_OF, bucket.key.id).node.declaration;
    const name = capitalized(bucket.title);
    for (const builder of graph.childrenOf(bucket, KINDS.BUILDER)) {
      if (isDynamic)
        reportInconsistent(graph, builder, `${name} is dynamic, so it can have no builder of its own.`, {
          related: [declaredAt(bucket, "The bucket is declared here.")],
        });
      if (!mayBeShadowed && (isSet(builder.prop("shadow_service_account")) || isSet(builder.prop("shadow_pool")))) {
        const message = `${capitalized(builder.title)} has settings for a shadow bucket, but no bucket \`shadows\` ${bucket.title}.`;
        reportInconsistent(graph, builder, message);
      }
    }
    const templates = graph.childrenOf(bucket, KINDS.DYNAMIC_BUILDER_TEMPLATE);
    for (const template of isDynamic === false ? templates : [])
      reportInconsistent(
        graph,
        template,
        `${name} is not dynamic, so it can have no builder template. Pass \`dynamic = True\` to it.`,
      );
    for (const { item, first } of repeats(templates, () => ""))
      reportInconsistent(graph, item, `${name} already has a builder template. Remove one of them.`, {
        category: "duplicate-declaration",
        related: [declaredAt(first, "The first one is declared here.")],
      });
  }
}
