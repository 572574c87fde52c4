import { orUnknown } from "../../starlark/errors.js";
import { NONE } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import type { Plain } from "../protos.js";
import { allItemsOf, bytesOf, orElse, type OutputBuilder } from "./builder.js";

export function miloConfig(output: OutputBuilder): Value {
  const { graph, project } = output;
  const [options] = graph.ofKind(KINDS.MILO);
  const option = (name: string): Value => options?.prop(name) ?? graph.unknownCode?.data ?? NONE;
  const consoles = orUnknown(() =>
    graph
      .allRelativesOf(project, "children", KINDS.MILO_VIEW)
      .flatMap((name) => graph.allRelativesOf(name, "children"))
      .map((view) => consoleOf(view, option("favicon"), output)),
  );
  return output.message("luci.milo.projectconfig.Project", {
    bug_url_template: option("bug_url_template"),
    logo_url: option("logo"),
    consoles,
  });
}

/** Milo and Scheduler tell a regular expression for refs by this prefix. */
export function refPatterns(refs: Value): Plain {
  return orUnknown(() => allItemsOf(refs).map((ref) => `regexp:${bytesOf(ref)}`));
}

function consoleOf(view: DeclaredNode, favicon: Value, output: OutputBuilder): Value {
  const same = (...names: string[]): Record<string, Value> =>
    Object.fromEntries(names.map((name) => [name, view.prop(name)]));
  const head = { id: view.prop("name"), name: view.prop("title") };
  if (view.kind === KINDS.EXTERNAL_CONSOLE_VIEW)
    return output.message("luci.milo.projectconfig.Console", { ...head, ...same("external_project", "external_id") });
  const builders = orUnknown(() =>
    output.graph.allRelativesOf(view, "children").map((entry) => columnOf(entry, output)),
  );
  const own =
    view.kind === KINDS.LIST_VIEW
      ? { builder_view_only: true }
      : {
          ...same("header", "exclude_ref", "include_experimental_builds", "default_commit_limit", "default_expand"),
          repo_url: view.prop("repo"),
          refs: refPatterns(view.prop("refs")),
          manifest_name: "REVISION",
        };
  return output.message("luci.milo.projectconfig.Console", {
    ...head,
    ...own,
    favicon_url: orElse(view.prop("favicon"), favicon),
    builders,
  });
}

function columnOf(entry: DeclaredNode, output: OutputBuilder): Value {
  const name = orUnknown(() => {
    const builder = output.builderOf(entry);
    return `buildbucket/luci.${builder.project}.${builder.bucket}/${builder.name}`;
  });
  const labels = entry.kind === KINDS.CONSOLE_VIEW_ENTRY && {
    short_name: entry.prop("short_name"),
    category: entry.prop("category"),
  };
  return output.message("luci.milo.projectconfig.Builder", { name, ...labels });
}
