import { ProgramError } from "../../starlark/errors.js";
import { standingFor } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { allItemsOf, orElse, prefixed, sameAs, type Fields, type Generation } from "./generation.js";

const PACKAGE = "luci.milo.projectconfig";

export function generateMilo(output: Generation): void {
  const { graph, project } = output;
  const options = output.only(KINDS.MILO);
  if (!options && graph.ofKind(KINDS.MILO_VIEW).length === 0) return;
  const consoles = (): Value[] =>
    graph
      .allRelativesOf(project, "children", KINDS.MILO_VIEW)
      .flatMap((name) => graph.allRelativesOf(name, "children"))
      .map((view) => consoleOf(view, options?.prop("favicon"), output));
  output.put(
    () => output.service("milo", "cfg_file"),
    () =>
      output.message(options ?? project, `${PACKAGE}.Project`, {
        bug_url_template: options?.prop("bug_url_template"),
        logo_url: options?.prop("logo"),
        consoles,
      }),
  );
}

/** Milo and Scheduler tell a regular expression for refs by this prefix. @throws Doubt */
export function refPatterns(refs: Value): Value[] {
  return allItemsOf(refs).map((ref) => prefixed("regexp:", ref));
}

function consoleOf(view: DeclaredNode, favicon: Value | undefined, output: Generation): Value {
  const head = { id: view.prop("name"), name: view.prop("title") };
  if (view.kind === KINDS.EXTERNAL_CONSOLE_VIEW)
    return output.message(view, `${PACKAGE}.Console`, {
      ...head,
      ...sameAs(view, ["external_project", "external_id"]),
    });
  const isList = view.kind === KINDS.LIST_VIEW;
  const own: Fields = isList
    ? { builder_view_only: true }
    : {
        ...sameAs(view, [
          "header",
          "exclude_ref",
          "include_experimental_builds",
          "default_commit_limit",
          "default_expand",
        ]),
        repo_url: view.prop("repo"),
        refs: () => refPatterns(view.prop("refs")),
        manifest_name: "REVISION",
      };
  const columnOf = (entry: DeclaredNode): Value =>
    output.message(entry, `${PACKAGE}.Builder`, {
      name() {
        const { project, bucket, name, written } = output.builderOf(entry);
        if (bucket.startsWith("luci."))
          throw new ProgramError(
            "A view cannot show a builder whose bucket starts with `luci.`. Write `project:bucket/name`.",
            { culprit: written },
          );
        return standingFor(written, `buildbucket/luci.${project}.${bucket}/${name}`);
      },
      ...sameAs(entry, isList ? [] : ["short_name", "category"]),
    });
  return output.message(view, `${PACKAGE}.Console`, {
    ...head,
    ...own,
    favicon_url: orElse(view.prop("favicon"), favicon),
    builders: () => output.graph.allRelativesOf(view, "children").map(columnOf),
  });
}
