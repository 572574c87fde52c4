import { FALSE, str, strFrom } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import { cleanPath } from "../labels.js";
import { aclEntries } from "../lib/acl.js";
import { structOf } from "../parts.js";
import { SERVICE } from "../plain-data.js";
import type { Parameter } from "../schema/function.js";
import { hostName, INSIDE_OUTPUT, strings } from "../schema/shared-types.js";
import { anything, converted, flag, string } from "../schema/types.js";
import { bindings, bindingsOfAcls } from "./binding.js";
import { defineRule } from "./define-rule.js";
import { impliedRealm, ROOT_REALM } from "./realm.js";

function service(name: string): Parameter {
  const type = converted(hostName, (host) => {
    const id = host.type === "string" ? host.value.replace(/\.appspot\.com$/, "") : "";
    return structOf(SERVICE, { host, app_id: id, cfg_file: `${id}.cfg` });
  });
  return { type, about: `The host of ${name}.` };
}

export const project = defineRule({
  name: "luci.project",
  about: "Declares the project and the hosts of the services that it uses. An entry script calls it once.",
  parameters: {
    name: { type: string(), required: true, about: "The name under which LUCI knows the project." },
    config_dir: {
      type: converted(string(INSIDE_OUTPUT), (path) =>
        path.type === "string" ? strFrom(path, cleanPath(path.value)) : path,
      ),
      default: str("."),
      about: "Where its files go, below the output directory.",
    },
    dev: { type: flag, default: FALSE, about: "Whether it is for the development instances of the services." },
    buildbucket: service("Buildbucket, which runs builds"),
    logdog: service("LogDog, which stores logs"),
    milo: service("Milo, which shows builds"),
    notify: service("LUCI Notify, which sends mail and closes trees"),
    scheduler: service("LUCI Scheduler, which triggers builds"),
    swarming: service("Swarming, which manages bots"),
    change_verifier: service("Change Verifier, which runs the CQ"),
    tricium: { type: anything, deprecated: "", storedAs: false, about: "It is ignored." },
    acls: { type: aclEntries, about: "The roles that are given in the whole project." },
    bindings: { type: bindings, falseIsNone: true, about: "The roles that are granted in the realm `@root`." },
    enforce_realms_in: {
      type: strings,
      storedAs: false,
      about: "The services that go by realms, and not by older ACLs.",
    },
    omit_lucicfg_metadata: {
      type: flag,
      default: FALSE,
      about: "Whether `project.cfg` leaves out how it was generated.",
    },
  },
  declare(call, graph) {
    const key = graph.declare(graph.keys.only(KINDS.PROJECT));
    const parts = { bindings: call.items("bindings"), enforceIn: call.items("enforce_realms_in") };
    impliedRealm(str(ROOT_REALM), parts, bindingsOfAcls(call.items("acls"), graph), graph);
    return [key];
  },
});
