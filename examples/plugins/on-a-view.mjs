// A house rule about several declarations at once: every builder is shown by some view.
//
//   lucifmt --plugin on-a-view.mjs

/** @type {import("lucifmt").PluginCheck} */
export default {
  name: "on-a-view",
  summary: "Every builder is on a console or in a list.",
  project({ declarations, isComplete }) {
    // If evaluation has lost track, the entry that shows a builder may be among what it has missed.
    if (!isComplete) return;
    const entries = declarations.filter(({ rule }) => rule.endsWith("_view_entry"));
    // An entry is called "ci/linux in main".
    const isShown = (/** @type {string} */ name) => entries.some((entry) => entry.name.startsWith(`${name} in `));
    for (const { rule, name, report } of declarations)
      if (rule === "luci.builder" && !isShown(name)) report(`No view shows ${name}.`);
  },
};
