import { string } from "../schema/types.js";
import { defineRule } from "./define-rule.js";
import { declareOptions } from "./options.js";

export const logdog = defineRule({
  name: "luci.logdog",
  about: "Says where the logs of the project are archived.",
  parameters: {
    gs_bucket: { type: string(), about: "The Google Storage bucket that holds the archive." },
    cloud_logging_project: { type: string(), about: "The Cloud project to which logs are also sent." },
  },
  declare: declareOptions,
});
