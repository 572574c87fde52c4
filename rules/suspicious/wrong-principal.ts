import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringsOf } from "../../src/lucicfg/advice.js";
import { fieldOf } from "../../src/lucicfg/parts.js";
import { ACCOUNT, GROUP_NAME } from "../../src/lucicfg/services/limits.js";
import { type Value } from "../../src/starlark/values/value.js";
import { exampleWith } from "../example-project.js";

export const wrongPrincipal = defineCheck({
  name: "wrong-principal",
  group: "suspicious",
  default: "advice",
  summary: "An email address is given as a group, or something else as a user.",
  why: "No such group or user exists, so nobody gets the role, and that shows only when somebody is refused. A group that is imported looks like `google/team@example.com`.",
  example: exampleWith(
    (kind) => `luci.binding(realm = "ci", roles = "role/buildbucket.reader", ${kind} = "ann@example.com")`,
    "groups",
    "users",
  ),
  applies: isLucicfgModule,
  isEvaluated: true,
  judge({ graph, report }) {
    for (const {
      declaration: { call, rule, trace },
    } of graph.nodes) {
      const entries = call && Object.hasOwn(call.schema.parameters, "acls") ? call.items("acls") : [];
      const given = (name: string): Value[] =>
        call && rule === "luci.binding" ? [call.get(name)] : entries.map((entry) => fieldOf(entry, name));
      for (const { value, text } of given("groups").flatMap(stringsOf)) {
        const cause = groupFault(text);
        if (cause)
          report({ trace, value, message: `Nobody gets this role through the group ${quoted(text)}: ${cause}` });
      }
      for (const { value, text } of given("users").flatMap(stringsOf)) {
        const remedy = text.startsWith("user:") ? "Leave `user:` out." : "If it is a group, move it to `groups`.";
        if (!ACCOUNT.test(text))
          report({
            trace,
            value,
            message: `Nobody gets this role as the user ${quoted(text)}, which is no email address. ${remedy}`,
          });
      }
    }
  },
});

function groupFault(name: string): string | undefined {
  if (name.includes("@") && !name.includes("/"))
    return "that is an email address. Move it to `users`, or for an imported group put its system in front, as in `google/`.";
  return GROUP_NAME.test(name)
    ? undefined
    : "the name of a group has only lower case, digits and `_.@-`, and no `group:` in front.";
}
