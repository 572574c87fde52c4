import { imageUrl } from "../schema/shared-types.js";
import { string } from "../schema/types.js";
import { LOGO_URL } from "../services/limits.js";
import { defineRule } from "./define-rule.js";
import { declareOptions } from "./options.js";

export const milo = defineRule({
  name: "luci.milo",
  about: "Sets the logo and links of the project's Milo pages.",
  parameters: {
    logo: { type: imageUrl(LOGO_URL), about: "The logo of the project." },
    favicon: { type: imageUrl(), about: "The icon of pages that have none of their own." },
    bug_url_template: { type: string(), about: "A Mustache template for the link that files a bug about a build." },
  },
  declare: declareOptions,
});
