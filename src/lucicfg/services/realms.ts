import { listed, quoted } from "../../base/wording.js";
import { PRINCIPAL } from "./formats.js";
import { Part, requireUnique } from "./part.js";

export function isRealmName(text: string): boolean {
  return /^(?:[a-z0-9_./-]{1,400}|@root|@legacy|@project)$/.test(text);
}

export function reviewRealms(config: Part): void {
  const roles = config.parts("custom_roles");
  const realms = config.parts("realms");
  const [roleNames, realmNames] = [namesOf(roles), namesOf(realms)];
  const checkRoles = (part: Part, field: string): void => {
    part.demand(
      field,
      "start with `role/`, or be one of the project's custom roles",
      (role) => role.startsWith("role/") || roleNames.has(role),
    );
    part.demand(field, "not be one of LUCI's internal roles", (role) => !role.startsWith("role/luci.internal."));
  };
  for (const role of roles) {
    role.demand("name", "start with `customRole/`", /^customRole\//);
    checkRoles(role, "extends");
  }
  for (const realm of realms) {
    realm.demand("name", "have only `a-z`, `0-9` and `_./-`, or be `@root`, `@legacy` or `@project`", isRealmName);
    if (realm.text("name") === "@root") realm.forbid("in the realm `@root`", "extends");
    else realm.demand("extends", "be one of the project's realms", (name) => realmNames.has(name));
    for (const binding of realm.parts("bindings")) {
      binding.require("role");
      checkRoles(binding, "role");
      binding.apply("principals", PRINCIPAL);
      for (const condition of binding.parts("conditions")) {
        condition.require("restrict");
        condition.part("restrict")?.require("attribute");
      }
    }
  }
  checkInheritance(roles, "custom roles");
  checkInheritance(realms, "realms");
}

function namesOf(parts: readonly Part[]): Set<string> {
  return new Set(parts.map((each) => each.text("name")));
}

/** Each has a name of its own, extends no other one twice, and does not extend itself. */
function checkInheritance(parts: readonly Part[], noun: string): void {
  const parentsOf = new Map(parts.map((each) => [each.text("name"), each.texts("extends")]));
  requireUnique(parts, "name", noun);
  for (const part of parts) {
    const parents = part.texts("extends").filter((name) => parentsOf.has(name));
    part.require("name");
    if (new Set(parents).size < parents.length)
      part.refuse(`${quoted(part.text("name"))} extends one of the ${noun} twice.`, ["extends"]);
  }
  const cyclic = parts.filter((part) => {
    const ancestors = new Set(part.texts("extends"));
    for (const name of ancestors) for (const parent of parentsOf.get(name) ?? []) ancestors.add(parent);
    part.review.budget.spend(ancestors.size);
    return ancestors.has(part.text("name"));
  });
  // One that a generator has changed is the likely cause.
  const culprit = cyclic.find(({ message }) => message.assignments) ?? cyclic[0];
  culprit?.refuse(`${listed([...namesOf(cyclic)])} extend themselves, in a cycle.`, ["extends"]);
}
