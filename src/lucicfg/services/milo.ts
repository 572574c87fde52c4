import { checkRefs } from "./formats.js";
import { BUCKET_NAME, BUILDER_NAME, LOGO_URL, VIEW_NAME } from "./limits.js";
import { Part, requireUnique } from "./part.js";

export function reviewMilo(config: Part): void {
  const headers = config.parts("headers");
  const consoles = config.parts("consoles");
  for (const each of [...headers, ...consoles]) each.require("id");
  requireUnique(headers, "id", "headers");
  requireUnique(consoles, "id", "views");
  for (const view of consoles) {
    view.apply("id", VIEW_NAME);
    if (view.has("external_project") || view.has("external_id")) checkExternal(view);
    else
      checkOwn(
        view,
        headers.map((header) => header.text("id")),
      );
  }
  config.apply("logo_url", LOGO_URL);
  config.demand("ignored_builder_ids", "have the form `bucket/builder`", /^[^/]*\/[^/]*$/);
  for (const rule of config.part("metadata_config")?.parts("test_metadata_properties") ?? []) {
    rule.require("schema");
    rule.demand("schema", "be a dotted name of at most 256 characters", /^(?=.{0,256}$)[a-zA-Z]\w*(?:\.[a-zA-Z]\w*)+$/);
    for (const item of rule.parts("display_items")) {
      item.require("display_name", "path");
      item.demand("display_name", "have at most 64 printable ASCII characters", /^[ -~]{1,64}$/);
      item.demand("path", "be names joined by `.`", /^(?:[^.]+\.)*[^.]+$/);
    }
  }
}

function checkExternal(view: Part): void {
  view.require("external_project", "external_id");
  view.forbid("in an external console", "repo_url", "refs", "manifest_name", "builders", "header", "header_id");
}

function checkOwn(view: Part, headers: readonly string[]): void {
  if (!view.has("builder_view_only")) {
    view.require("manifest_name", "repo_url", "refs");
    checkRefs(view);
  }
  view.forbidTogether("builder_view_only", "include_experimental_builds");
  view.forbidTogether("header_id", "header");
  view.demand("header_id", "be the `id` of one of `headers`", (id) => headers.includes(id));
  for (const builder of view.parts("builders")) {
    const id = builder.part("id");
    if (id) checkBuilderId(id);
    else {
      builder.require("name");
      builder.demand(
        "name",
        "name a project, a bucket and a builder, none of them with a `/`",
        /^buildbucket\/luci\.[^./]+\.[^/]+\/[^/]+$/,
      );
    }
  }
}

function checkBuilderId(id: Part): void {
  id.require("project", "bucket", "builder");
  id.demand("project", "have only `a-z`, `0-9`, `_` and `-`", /^[a-z0-9_-]+$/);
  id.apply("bucket", BUCKET_NAME);
  id.demand("bucket", "not have the form `luci.PROJECT.BUCKET`", (bucket) => !/^luci\..*\./.test(bucket));
  id.apply("builder", BUILDER_NAME);
}
