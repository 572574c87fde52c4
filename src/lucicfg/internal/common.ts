// `@stdlib//internal/luci/common.star`: the keys of luci's nodes, and the names of builders.

import { catching } from "../../base/catching.js";
import type { Definition } from "../../starlark/builtins/define.js";
import { AFTER_MISTAKE, ProgramError } from "../../starlark/errors.js";
import type { Trace } from "../../starlark/trace.js";
import { asString, wrongType } from "../../starlark/values/describe.js";
import { list } from "../../starlark/values/make.js";
import type { Str, Unknown, Value } from "../../starlark/values/value.js";
import { builderNamedBy, triggeredBy } from "../graph/builders.js";
import { doubtOnTriggers } from "../graph/jobs.js";
import { ANY_KIND, KINDS } from "../graph/kinds.js";
import { Key, sortedByKey } from "../graph/node.js";
import { isSet, structOf } from "../parts.js";
import { addBuilderRefs, addTriggerers, type NameAdder } from "../rules/builder.js";
import type { Script } from "../script.js";
import { asNode, closedGraphOf } from "./graph-queries.js";
import { asKey, changeGraph } from "./graph.js";
import { internalFunctions, InternalModule } from "./module.js";

type KeyFunction = Definition<InternalModule>;

/** A name that is wrong is reported, and gives a key that may be any of its kind. */
function keyFunction(kind: string, takes: string, make: (script: Script, ...args: Value[]) => Key): KeyFunction {
  return {
    takes,
    about: `Gives the key of a \`${kind}\`.`,
    run({ self: { script }, thread }, ...args) {
      const key = catching(ProgramError, () => make(script, ...args));
      return key instanceof Key ? key : script.graph.unknownKey(thread.recover(key, thread.here, []).doubt.data, kind);
    },
  };
}

function idIn(value: Value): Str | Unknown {
  if (value.type !== "string" && value.type !== "unknown") throw wrongType(value, "A name", "a string");
  return value;
}

function only(kind: string): KeyFunction {
  return keyFunction(kind, "", ({ keys }) => keys.only(kind));
}

function named(kind: string, takes = "ref"): KeyFunction {
  return keyFunction(kind, takes, ({ keys }, name) => keys.named(kind, name));
}

function inBucket(kind: string): KeyFunction {
  return keyFunction(kind, "bucket, name", ({ keys }, bucket, name) => keys.inBucket(kind, idIn(bucket), idIn(name)));
}

function ofBucket(kind: string): KeyFunction {
  return keyFunction(kind, "bucket_key", (script, bucket) =>
    script.keys.named(kind, asKey(bucket, "`bucket_key`", script).id),
  );
}

const KEYS = internalFunctions({
  project: only(KINDS.PROJECT),
  logdog: only(KINDS.LOGDOG),
  milo: only(KINDS.MILO),
  cq: only(KINDS.CQ),
  notify: only(KINDS.NOTIFY),
  bindings_root: only(KINDS.BINDINGS_ROOT),
  milo_entries_root: only(KINDS.MILO_ENTRIES_ROOT),
  cq_verifiers_root: only(KINDS.CQ_VERIFIERS_ROOT),
  bucket_constraints_root: only(KINDS.BUCKET_CONSTRAINTS_ROOT),
  realm: named(KINDS.REALM),
  custom_role: named(KINDS.CUSTOM_ROLE),
  bucket: named(KINDS.BUCKET),
  executable: named(KINDS.EXECUTABLE),
  buildbucket_notification_topic: named(KINDS.BUILDBUCKET_NOTIFICATION_TOPIC),
  task_backend: named(KINDS.TASK_BACKEND),
  list_view: named(KINDS.LIST_VIEW),
  console_view: named(KINDS.CONSOLE_VIEW),
  external_console_view: named(KINDS.EXTERNAL_CONSOLE_VIEW),
  cq_group: named(KINDS.CQ_GROUP),
  notifiable: named(KINDS.NOTIFIABLE),
  builder_health_notifier: named(KINDS.BUILDER_HEALTH_NOTIFIER),
  notifier_template: named(KINDS.NOTIFIER_TEMPLATE),
  milo_view: named(KINDS.MILO_VIEW, "name"),
  builder: inBucket(KINDS.BUILDER),
  gitiles_poller: inBucket(KINDS.GITILES_POLLER),
  shadowed_bucket: ofBucket(KINDS.SHADOWED_BUCKET),
  shadow_of: ofBucket(KINDS.SHADOW_OF),
  triggerer: keyFunction(KINDS.TRIGGERER, "ref, attr?", ({ keys }, name) => keys.scoped(KINDS.TRIGGERER, name)),
  builder_ref: keyFunction(KINDS.BUILDER_REF, "ref, attr?, allow_external?", (script, name, _, allowsExternal) => {
    const { keys, thread, modules } = script;
    if (isSet(allowsExternal) === false) return keys.scoped(KINDS.BUILDER_REF, name);
    if (name.type === "string" && /:.*\//s.test(name.value))
      modules.requireExecuting("A builder of another project cannot be named");
    return keys.anyBuilder(name, thread.here);
  }),
  unique: {
    takes: "kind, name",
    about: "Gives a key that no other node has.",
    run: ({ self }, kind, name) => self.script.keys.unique(asString(kind, "`kind`"), idIn(name)),
    mayRun({ self: { script } }, doubt, kind, name) {
      script.keys.sequences.loseCount(asString(kind, "`kind`"), doubt);
      return script.keys.unique(asString(kind, "`kind`"), idIn(name));
    },
  },
});

function adderAt({ graph, keys }: Script, trace: Trace): NameAdder {
  return {
    keys,
    add(key, { isIdempotent, owner } = {}) {
      graph.addNode(key, { trace, isIdempotent, owner });
      return key;
    },
    imply: (parent, child) => graph.addEdge(parent, child, { title: "", trace, madeBy: "project" }),
  };
}

function keyInBucket(value: Value, subject: string, script: Script): Key {
  const key = asKey(value, subject, script);
  if (key.kind === ANY_KIND && key.doubt) throw key.doubt;
  if (key.container?.kind !== KINDS.BUCKET)
    throw new ProgramError(`${subject} must be the key of something in a bucket.`);
  return key;
}

const BUILDER_REF = internalFunctions({
  add: {
    takes: "target",
    about: "Adds the nodes by which a builder is named, and gives the key of its full name.",
    effect: "acts",
    run({ self: { script }, thread: { here } }, target) {
      const key = keyInBucket(target, "`target`", script);
      if (key.kind !== KINDS.BUILDER) throw new ProgramError("`target` must be the key of a builder.");
      return changeGraph(script, here, () => addBuilderRefs(key, adderAt(script, here)));
    },
  },
  follow: {
    takes: "ref_node, context_node",
    about: "Gives the builder that a name means. An ambiguous name is an error.",
    run({ self }, written, context) {
      const graph = closedGraphOf(self.script);
      const ref = asNode(written, "`ref_node`");
      if (ref.kind !== KINDS.BUILDER_REF)
        throw new ProgramError(`\`ref_node\` must be the name of a builder, not ${ref.title}.`);
      const [first, second] = graph.allRelativesOf(ref, "children");
      if (first && !second) return first;
      const user = asNode(context, "`context_node`");
      const edge = ref.incoming.find(({ parent }) => parent.node === user);
      builderNamedBy(
        graph,
        edge?.child ?? ref.key,
        edge ?? { madeBy: "implied", title: "", trace: user.declaration.trace },
      );
      return AFTER_MISTAKE.data;
    },
  },
});

const TRIGGERER = internalFunctions({
  add: {
    takes: "owner, idempotent?",
    about: "Adds the nodes by which something that triggers builders is named, and gives the key of its full name.",
    effect: "acts",
    run({ self: { script }, thread: { here } }, owner, idempotent) {
      const key = keyInBucket(owner, "`owner`", script);
      return changeGraph(script, here, () => addTriggerers(key, adderAt(script, here), isSet(idempotent) !== false));
    },
  },
  targets: {
    takes: "root",
    about: "Lists the builders that a builder or poller triggers.",
    run({ self, budget }, root) {
      const graph = closedGraphOf(self.script);
      const doubt = doubtOnTriggers(graph);
      if (doubt) throw doubt;
      return list(sortedByKey(triggeredBy(graph, asNode(root, "`root`")), budget));
    },
  },
});

export const COMMON_EXPORTS: Readonly<Record<string, (script: Script) => Value>> = {
  kinds: () => structOf("struct", KINDS),
  keys: (script) => new InternalModule("keys", script, KEYS),
  builder_ref: (script) => new InternalModule("builder_ref", script, BUILDER_REF),
  triggerer: (script) => new InternalModule("triggerer", script, TRIGGERER),
};
