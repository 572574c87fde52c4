// A migration: `luci.tree_closer(tree_status_host = "x-status.appspot.com")` becomes `luci.tree_closer(tree_name = "x")`.

/** @type {import("lucifmt").PluginCheck} */
export default {
  name: "tree-name",
  summary: "`luci.tree_closer` is given the deprecated `tree_status_host`.",
  why: "Trees are now known by name, not by the host of their status page.",
  example: {
    bad: 'luci.tree_closer(name = "main", tree_status_host = "teapot-status.appspot.com")',
    good: 'luci.tree_closer(name = "main", tree_name = "teapot")',
  },
  fix: "Safe: renames the argument, if the host is written out and has the usual form.",
  visit: (file) => ({
    Call(call) {
      if (file.apiName(call.callee) !== "luci.tree_closer") return;
      const named = (name) => call.args.find((each) => each.kind === "KeywordArgument" && each.keyword.name === name);
      const argument = named("tree_status_host");
      if (!argument) return;
      const { keyword, value } = argument;
      const tree = /^["']([a-z0-9-]+)-status\.appspot\.com["']$/.exec(file.text(value))?.[1];
      const edits = [
        { start: keyword.start, end: keyword.end, text: "tree_name" },
        { start: value.start, end: value.end, text: `"${tree}"` },
      ];
      file.report(argument, "Pass `tree_name` instead.", { safeFix: tree && !named("tree_name") ? edits : undefined });
    },
  }),
};
