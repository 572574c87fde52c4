import { int } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import { cqConstants } from "../lib/cq.js";
import { refuseTogether, requirePartner } from "../schema/across-arguments.js";
import { between, onText } from "../schema/limits.js";
import { anyString, flag, integer, listOf, number, resultOf, string } from "../schema/types.js";
import { FOOTER_FORM, isFooterName } from "../services/limits.js";
import { defineRule } from "./define-rule.js";
import { anyBuilderRef, reference } from "./references.js";
import { builder } from "./views.js";

const percentage = number(between("lucicfg", 0, 100));
/** Only names of letters and `-` are judged here. `rejected-by-service` judges the rest. */
const FOOTER = onText(
  "invalid-name",
  "Change Verifier",
  FOOTER_FORM,
  (text) => /[^a-zA-Z-]/.test(text) || isFooterName(text),
);

export const cqTryjobVerifier = defineRule({
  name: "luci.cq_tryjob_verifier",
  about: "Makes a builder a tryjob of a CQ group.",
  positional: 1,
  parameters: {
    builder,
    cq_group: {
      type: reference(KINDS.CQ_GROUP),
      falseIsNone: true,
      about: "The CQ group. It can also list this in its `verifiers`.",
    },
    includable_only: { type: flag, about: "Whether it runs only for changes that ask for it in a footer." },
    result_visibility: {
      type: integer(between("lucicfg", -(2 ** 31), 2 ** 31 - 1)),
      default: int(0),
      choices: cqConstants("COMMENT_LEVEL"),
      about: "How much comments say about it: a `cq.COMMENT_LEVEL_*`.",
    },
    disable_reuse: { type: flag, about: "Whether each run needs a new build, even if an earlier one passed." },
    disable_reuse_footers: {
      type: listOf(anyString(FOOTER)),
      about: "The footers whose change makes a new build necessary.",
    },
    reuse_max_commit_distance: {
      type: integer(),
      storedAs: false,
      about: "How many commits may have landed since a build for it to be reused. It needs lucicfg 1.46.7.",
    },
    cancel_stale: { type: flag, about: "Whether its builds are cancelled when a new patch set arrives." },
    experiment_percentage: {
      type: percentage,
      about: "The percentage of runs in which it is tried, without deciding them.",
    },
    location_filters: {
      type: listOf(resultOf("cq.location_filter")),
      about: "The files for which it runs. The last filter that matches wins.",
    },
    owner_whitelist: {
      type: listOf(string()),
      about: "The groups for whose changes it runs. By default it runs for all.",
    },
    equivalent_builder: { type: anyBuilderRef, falseIsNone: true, about: "A builder whose result will do as well." },
    equivalent_builder_percentage: {
      type: percentage,
      storedAs: false,
      about: "The percentage of runs that start that other builder.",
    },
    equivalent_builder_whitelist: {
      type: string(),
      storedAs: false,
      about: "The group whose changes may get that other builder.",
    },
    mode_allowlist: {
      type: listOf(string()),
      about: "The modes of run in which it takes part. By default those are dry and full runs.",
    },
  },
  check(call) {
    refuseTogether(call, "lucicfg", "includable_only", "location_filters", "experiment_percentage", "mode_allowlist");
    refuseTogether(call, "lucicfg", "disable_reuse", "disable_reuse_footers");
    refuseTogether(call, "Change Verifier", "experiment_percentage", "equivalent_builder");
    for (const name of ["equivalent_builder_percentage", "equivalent_builder_whitelist"] as const)
      requirePartner(
        call,
        "lucicfg",
        name,
        "equivalent_builder",
        !["NoneType", "unknown"].includes(call.get(name).type),
      );
  },
  declare(call, graph) {
    const { keys, trace } = graph;
    const ref = keys.anyBuilder(call.get("builder"), trace);
    const key = graph.declare(keys.unique(KINDS.CQ_TRYJOB_VERIFIER, ref.id));
    for (const group of call.items("cq_group")) graph.link(keys.named(KINDS.CQ_GROUP, group), key, "cq_group");
    graph.link(key, ref, "builder");
    for (const other of call.items("equivalent_builder").map((each) => keys.anyBuilder(each, trace))) {
      const props = {
        percentage: call.get("equivalent_builder_percentage"),
        whitelist: call.get("equivalent_builder_whitelist"),
      };
      const equivalent = keys.unique(KINDS.CQ_EQUIVALENT_BUILDER, other.id);
      // An unknown argument may be `None`, so then the node is left undeclared.
      if (!other.doubt) graph.add(equivalent, { props });
      graph.imply(key, equivalent);
      graph.link(equivalent, other, "equivalent_builder");
    }
    graph.putUnder(KINDS.CQ_VERIFIERS_ROOT, key);
    return [key];
  },
});
