// The types of parameters that refer to other declarations.
import { notModelled } from "../../starlark/errors.js";
import { Keyset } from "../graph/keyset.js";
import { KINDS } from "../graph/kinds.js";
import { partsOfName } from "../graph/luci-keys.js";
import { type Limit, onText } from "../schema/limits.js";
import { converted, either, plainType, string, type Type } from "../schema/types.js";

/** The result of a rule that has a key of the kind. */
export function resultWith(kind: string, rule = kind): Type {
  const fits: Type["fits"] = (value) => value instanceof Keyset && !!value.find(kind);
  return { ...plainType(rule, `a result of \`${rule}\``, fits), refersTo: [kind] };
}

/** The name of a node, or the result of its rule. */
export function reference(kind: string, rule = kind, ...limits: Limit[]): Type {
  return either(string(...limits), resultWith(kind, rule));
}

/** lucicfg only calls `get` on some results, so that a struct with such a field can stand in for one. */
export const standIn: Type = converted(
  plainType("struct", "a struct like it", ({ type }) => type === "struct"),
  () => notModelled("a struct that stands in for the result of a rule").data,
);

const OF_THIS_PROJECT = onText(
  "evaluation-error",
  "lucicfg",
  "not name another project",
  (text) => !partsOfName(text).project,
);
const NOT_OF_BUILDBOT = onText("evaluation-error", "lucicfg", "not name Buildbot", (text) => !text.startsWith("*:"));

export const bucketRef: Type = reference(KINDS.BUCKET);
export const realmRef: Type = reference(KINDS.REALM);
export const builderRef: Type = reference(KINDS.BUILDER_REF, "luci.builder", OF_THIS_PROJECT);
/** A builder that may belong to another project. */
export const anyBuilderRef: Type = reference(KINDS.BUILDER_REF, "luci.builder", NOT_OF_BUILDBOT);
export const triggererRef: Type = reference(KINDS.TRIGGERER, "luci.gitiles_poller", OF_THIS_PROJECT);
