import { refuseRepeatedStrings } from "../schema/across-arguments.js";
import { defineRule } from "./define-rule.js";
import { listViewEntry } from "./list-view-entry.js";
import { linkMembers, membersMadeBy } from "./members.js";
import { declareView, favicon, name, title } from "./views.js";

export const listView = defineRule({
  name: "luci.list_view",
  about: "Declares a Milo page that lists builders.",
  parameters: {
    name,
    title,
    favicon,
    entries: { type: membersMadeBy(listViewEntry), about: "The builders on the page, in order." },
  },
  check: (call) => refuseRepeatedStrings(call, "lucicfg", "entries"),
  declare(call, graph) {
    const keys = declareView(call, {}, graph);
    linkMembers(keys[0], call.items("entries"), listViewEntry, "entries", graph);
    return keys;
  },
});
