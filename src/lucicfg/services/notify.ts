import { repeats } from "../../base/repeats.js";
import { quoted } from "../../base/wording.js";
import { regexpFor } from "../schema/limits.js";
import { isMailAddress, urlIn } from "./formats.js";
import { Part } from "./part.js";

const TREE_NAME = /^[a-z](?:[a-z0-9-]{0,61}[a-z0-9])?$/;

export function reviewNotify(config: Part): void {
  const notifiers = config.parts("notifiers");
  for (const notifier of notifiers) {
    const notifications = notifier.parts("notifications");
    const closers = notifier.parts("tree_closers");
    for (const each of [...notifications, ...closers])
      for (const field of ["failed_step_regexp", "failed_step_regexp_exclude"])
        each.apply(field, regexpFor("LUCI Notify"));
    for (const each of notifications) each.part("email")?.demand("recipients", "be one email address", isMailAddress);
    closers.forEach(checkTreeCloser);
    for (const { item, key } of repeats(closers, (closer) => treeOf(closer) || undefined))
      item.refuse(`two tree closers of one builder close the tree ${quoted(key)}.`, ["tree_name", "tree_status_host"]);
  }
  const builders = notifiers.flatMap((notifier) => notifier.parts("builders"));
  for (const builder of builders) {
    builder.require("bucket", "name");
    builder.demand("bucket", "not start with `luci.`", (bucket) => !bucket.startsWith("luci."));
    builder.demand(
      "repository",
      "be `https://HOST.googlesource.com/PATH`, without `+`, since a notifier or tree closer watches the builder",
      isGitilesUrl,
    );
  }
  for (const { item, key } of repeats(builders, (each) => `${each.text("bucket")}/${each.text("name")}`))
    item.refuse(`the builder ${quoted(key)} is in two notifiers, and may be in only one.`, ["name", "bucket"]);
}

function treeOf(closer: Part): string {
  return closer.text("tree_name") || treeAt(closer.text("tree_status_host"));
}

function treeAt(host: string): string {
  return host.replace(/\.appspot\.com$/, "").replace(/-status$/, "");
}

function checkTreeCloser(closer: Part): void {
  if (closer.has("tree_name") === closer.has("tree_status_host"))
    return closer.refuse("a tree closer needs just one of `tree_name` and `tree_status_host`.", [
      "tree_name",
      "tree_status_host",
    ]);
  closer.demand("tree_name", "have at most 63 of `a-z`, `0-9` and `-`, with a letter first", TREE_NAME);
  closer.demand("tree_status_host", "have the form `TREE-status.appspot.com`", (host) => TREE_NAME.test(treeAt(host)));
}

function isGitilesUrl(text: string): boolean {
  const url = urlIn(text);
  return (
    url?.scheme === "https" && url.host.endsWith(".googlesource.com") && /^\/[^+]+$/.test(url.path) && !url.hasMore
  );
}
