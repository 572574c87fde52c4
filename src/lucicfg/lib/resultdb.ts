import type { Thread } from "../../starlark/interpreter/thread.js";
import { FALSE, list, standingFor, str } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { isSet, structOf } from "../parts.js";
import { luciMessage, type Plain } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type Parameter } from "../schema/function.js";
import { matching, onText, type Limit } from "../schema/limits.js";
import * as types from "../schema/types.js";
import { attr } from "./swarming.js";

const V1 = "luci.resultdb.v1";
const SETTINGS = "buildbucket.BuilderConfig.ResultDB";
const PRESENTATION = "test_presentation.config";

export const resultdbSettings: types.Type = types.messageOf("resultdb.settings", SETTINGS);
export const testPresentation: types.Type = types.resultOf("resultdb.test_presentation", PRESENTATION);
const testResultPredicateType = types.messageOf("resultdb.test_result_predicate", `${V1}.TestResultPredicate`);
const anyDict = types.dictOf(types.anything, types.anything);

const THREE_PARTS: Limit = {
  category: "evaluation-error",
  by: "lucicfg",
  judge: (value) => (value.type === "tuple" && value.elements.length !== 3 ? "have three parts" : undefined),
};

const bq_table: Parameter = {
  type: types.either(
    types.anyString(
      matching("invalid-value", "lucicfg", "[^.]+\\.[^.]+\\.[^.]+", "have the form `project.dataset.table`"),
    ),
    types.plainType("tuple", "a tuple", ({ type }) => type === "tuple", THREE_PARTS),
  ),
  required: true,
  about: "The table, as `project.dataset.table` or a tuple of the three.",
};

function partsOf(table: Value): readonly Value[] {
  return table.type === "tuple" ? table.elements : [table, table, table];
}

function exportOf(call: CheckedCall<"bq_table">, what: Readonly<Record<string, Plain>>, thread: Thread): Value {
  const value = call.get("bq_table");
  const parts =
    value.type === "string" ? value.value.split(".").map((each) => standingFor(value, each)) : partsOf(value);
  const [project, dataset, table] = parts;
  return luciMessage(`${V1}.BigQueryExport`, { project, dataset, table, ...what }, thread);
}

/** One of two values, by an argument that may be unknown. */
function choice(condition: Value, ifSet: Plain, otherwise: Plain): Plain {
  return isSet(condition) === undefined ? condition : isSet(condition) ? ifSet : otherwise;
}

export const settings = defineFunction({
  name: "resultdb.settings",
  about: "Gives the ResultDB settings of a builder.",
  parameters: {
    enable: { type: types.flag, default: FALSE, about: "Whether builds report their test results to ResultDB." },
    bq_exports: {
      type: types.iterableOf(
        types.orNone(types.either(types.messageOf("resultdb.export_test_results", `${V1}.BigQueryExport`), anyDict)),
      ),
      falseIsNone: true,
      about: "What is exported to BigQuery.",
    },
    history_options: {
      type: types.either(types.messageOf("resultdb.history_options", `${V1}.HistoryOptions`), anyDict),
      about: "How the history of results is indexed.",
    },
  },
  run: (call, thread) =>
    luciMessage(
      SETTINGS,
      { enable: call.get("enable"), bq_exports: call.get("bq_exports"), history_options: call.get("history_options") },
      thread,
    ),
});

export const historyOptions = defineFunction({
  name: "resultdb.history_options",
  about: "Says how the history of test results is indexed.",
  parameters: {
    by_timestamp: { type: types.strictBool, about: "Whether results are ordered by the time of their build." },
  },
  run: (call, thread) =>
    luciMessage(`${V1}.HistoryOptions`, { use_invocation_timestamp: call.get("by_timestamp") }, thread),
});

export const exportTestResults = defineFunction({
  name: "resultdb.export_test_results",
  about: "Exports test results to a BigQuery table.",
  parameters: {
    bq_table,
    predicate: { type: testResultPredicateType, about: "Which results are exported. By default all are." },
  },
  run: (call, thread) =>
    exportOf(
      call,
      { test_results: luciMessage(`${V1}.BigQueryExport.TestResults`, { predicate: call.get("predicate") }, thread) },
      thread,
    ),
});

export const exportTextArtifacts = defineFunction({
  name: "resultdb.export_text_artifacts",
  about: "Exports text artifacts to a BigQuery table.",
  parameters: {
    bq_table,
    predicate: {
      type: types.messageOf("resultdb.artifact_predicate", `${V1}.ArtifactPredicate`),
      about: "Which artifacts are exported. By default all are.",
    },
  },
  run: (call, thread) =>
    exportOf(
      call,
      {
        text_artifacts: luciMessage(`${V1}.BigQueryExport.TextArtifacts`, { predicate: call.get("predicate") }, thread),
      },
      thread,
    ),
});

export const testResultPredicate = defineFunction({
  name: "resultdb.test_result_predicate",
  about: "Chooses the test results that are exported.",
  parameters: {
    test_id_regexp: { type: types.string(), about: "A pattern that the id of the test must match." },
    variant: { type: types.dictOf(types.string(), types.anyString()), about: "The variant that the result must have." },
    variant_contains: { type: types.flag, about: "Whether the result's variant may have further keys." },
    unexpected_only: { type: types.flag, about: "Whether to take only variants that have an unexpected result." },
  },
  run(call, thread) {
    const definition = luciMessage(`${V1}.Variant`, { def: call.get("variant") }, thread);
    const variantBy = (test: string): Value => luciMessage(`${V1}.VariantPredicate`, { [test]: definition }, thread);
    const fields = {
      test_id_regexp: call.get("test_id_regexp"),
      expectancy: choice(call.get("unexpected_only"), 1, 0),
      variant: choice(
        call.get("variant"),
        choice(call.get("variant_contains"), variantBy("contains"), variantBy("equals")),
        undefined,
      ),
    };
    return luciMessage(`${V1}.TestResultPredicate`, fields, thread);
  },
});

export const artifactPredicate = defineFunction({
  name: "resultdb.artifact_predicate",
  about: "Chooses the artifacts that are exported.",
  parameters: {
    test_result_predicate: { type: testResultPredicateType, about: "What the test result of an artifact must meet." },
    included_invocations: { type: types.flag, about: "Whether to take the artifacts of included invocations." },
    test_results: { type: types.flag, about: "Whether to take the artifacts of test results." },
    content_type_regexp: { type: types.string(), about: "A pattern that the content type must match." },
    artifact_id_regexp: { type: types.string(), about: "A pattern that the id of the artifact must match." },
  },
  run(call, thread) {
    const edges = { included_invocations: call.get("included_invocations"), test_results: call.get("test_results") };
    const hasEdges = !call.isNone("included_invocations") || !call.isNone("test_results");
    const fields = {
      test_result_predicate: call.get("test_result_predicate"),
      content_type_regexp: call.get("content_type_regexp"),
      artifact_id_regexp: call.get("artifact_id_regexp"),
      follow_edges: hasEdges ? luciMessage(`${V1}.ArtifactPredicate.EdgeTypeSet`, edges, thread) : undefined,
    };
    return luciMessage(`${V1}.ArtifactPredicate`, fields, thread);
  },
});

function keys(must: string, pattern: RegExp): types.Type {
  return types.listOf(types.anyString(onText("evaluation-error", "lucicfg", must, (text) => pattern.test(text))));
}

export function presentationOf(columns: Value, groups: Value): Value {
  return structOf(PRESENTATION, { column_keys: columns, grouping_keys: choice(groups, groups, list([str("status")])) });
}

export const presentation = defineFunction({
  name: "resultdb.test_presentation",
  about: "Chooses the columns and groups in which Milo shows test results.",
  parameters: {
    column_keys: {
      type: keys("start with `v.`", /^v\./),
      about: "The keys of a variant that get a column, each after `v.`.",
    },
    grouping_keys: {
      type: keys("be `status` or `name`, or start with `v.`", /^(?:status$|name$|v\.)/),
      about: "What results are grouped by. By default that is `status`.",
    },
  },
  make: (call) => presentationOf(call.get("column_keys"), call.get("grouping_keys")),
});

export const validateSettings = defineFunction({
  name: "resultdb.validate_settings",
  about: "Checks ResultDB settings, and returns them.",
  positional: 2,
  parameters: {
    attr,
    settings: { type: types.orNone(resultdbSettings), required: true, about: "The settings to check." },
  },
  make: (call) => call.get("settings"),
});

export const validateTestPresentation = defineFunction({
  name: "resultdb.validate_test_presentation",
  about: "Checks a test presentation, and returns it.",
  positional: 3,
  parameters: {
    attr,
    config: { type: types.orNone(testPresentation), required: true, about: "The presentation to check." },
    required: { type: types.flag, about: "Whether `None` is refused." },
  },
  make(call) {
    if (call.isSet("required") && call.isNone("config"))
      call.object("config", call.get("config"), "be given", { category: "evaluation-error", by: "lucicfg" });
    return call.get("config");
  },
});
