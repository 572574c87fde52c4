// A house rule on what is really declared, after wrappers and defaults: every builder has a contact in the team's domain.
//
//   lucifmt --plugin contact.mjs

/** @type {import("lucifmt").PluginCheck} */
export default {
  name: "contact",
  summary: "Every builder has a contact at example.com.",
  declaration({ rule, name, arguments: { contact_team_email: contact }, report }) {
    if (rule !== "luci.builder") return;
    if (contact === undefined) report(`${name} has no contact. Pass \`contact_team_email\`, or set a default.`);
    // A value that lucifmt does not know is an object, and is not judged.
    if (typeof contact === "string" && !contact.endsWith("@example.com"))
      report("A contact must be at example.com.", "contact_team_email");
  },
};
