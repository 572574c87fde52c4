import { int, str } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import { matching, oneOf } from "../schema/limits.js";
import { anyString, string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";

const COMPRESSIONS = ["ZLIB", "ZSTD"];

export const buildbucketNotificationTopic = defineRule({
  name: "luci.buildbucket_notification_topic",
  about: "Names a Pub/Sub topic that hears of the project's builds.",
  parameters: {
    name: {
      type: string(
        matching(
          "invalid-value",
          "lucicfg",
          "projects/[^/]+/topics/[^/]+",
          "have the form `projects/PROJECT/topics/TOPIC`",
        ),
      ),
      required: true,
      about: "The full name of the topic.",
    },
    compression: {
      type: anyString(oneOf("invalid-value", "lucicfg", ...COMPRESSIONS)),
      choices: COMPRESSIONS.map((text) => ({ name: `"${text}"`, value: str(text) })),
      about: "`ZLIB`, which is the default, or `ZSTD`.",
    },
  },
  declare(call, graph) {
    const written = call.get("compression");
    if (call.passed("compression")?.type === "NoneType")
      call.object("compression", written, "be a string", { category: "wrong-literal-type", by: "lucicfg" });
    const compression =
      written.type === "unknown" ? written : int(COMPRESSIONS.indexOf(call.text("compression") ?? "ZLIB"));
    const key = graph.declare(graph.keys.named(KINDS.BUILDBUCKET_NOTIFICATION_TOPIC, call.get("name")), {
      compression,
    });
    graph.putUnder(KINDS.PROJECT, key);
    return [key];
  },
});
