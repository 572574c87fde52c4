import { catching } from "../../base/catching.js";
import { Message } from "../../proto/message.js";
import { orUnknown, ProgramError } from "../../starlark/errors.js";
import { int } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { readMessage } from "../lib/io.js";
import { luciSchema } from "../protos.js";
import { refuseRepeatedStrings } from "../schema/across-arguments.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { between } from "../schema/limits.js";
import { repositoryUrl, watchedRefs } from "../schema/shared-types.js";
import { anyString, anything, dictOf, either, flag, integer, string } from "../schema/types.js";
import { consoleViewEntry } from "./console-view-entry.js";
import type { Declarer } from "./declarer.js";
import { defineRule } from "./define-rule.js";
import { orMainBranch } from "./gitiles-poller.js";
import { linkMembers, membersMadeBy } from "./members.js";
import { declareView, favicon, name, title } from "./views.js";

export const consoleView = defineRule({
  name: "luci.console_view",
  about: "Declares a Milo page with the commits of a repository against builders.",
  parameters: {
    name,
    title,
    repo: { type: repositoryUrl(), required: true, about: "The repository whose commits are the rows." },
    refs: {
      type: watchedRefs("Milo"),
      about: "Regular expressions for the refs. By default that is `refs/heads/main`.",
    },
    exclude_ref: { type: string(), about: "A ref whose commits are left out." },
    include_experimental_builds: { type: flag, about: "Whether experimental builds are shown." },
    header: {
      type: either(anyString(), dictOf(anyString(), anything)),
      about: "What stands above the console: a `milo.Header` as a dict, or the path of a file with one.",
    },
    favicon,
    default_commit_limit: {
      type: integer(between("lucicfg", 0, 1000)),
      default: int(0),
      about: "How many commits are shown at first.",
    },
    default_expand: { type: flag, about: "Whether the rows are expanded at first." },
    entries: { type: membersMadeBy(consoleViewEntry), about: "The builders that are the columns, in order." },
  },
  check: (call) => refuseRepeatedStrings(call, "lucicfg", "entries"),
  declare(call, graph) {
    const keys = declareView(call, { refs: orMainBranch(call.get("refs")), header: headerOf(call, graph) }, graph);
    linkMembers(keys[0], call.items("entries"), consoleViewEntry, "entries", graph);
    return keys;
  },
});

function headerOf(call: CheckedCall<"header">, { script, thread }: Declarer): Value {
  const written = call.get("header");
  const schema = (): ReturnType<typeof luciSchema> => luciSchema("luci.milo.projectconfig.Header");
  const convert = (): Value => {
    if (written.type === "dict") return Message.from(schema(), written.entries.values(), thread);
    return written.type === "string" ? readMessage(schema(), written, undefined, script) : written;
  };
  const header = catching(ProgramError, () => orUnknown(convert));
  if (!(header instanceof ProgramError)) return header;
  call.report(header.message, { ...header.details, parameter: "header" });
  call.drop("header");
  return call.get("header");
}
