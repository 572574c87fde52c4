import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const START =
  'luci.project(name = "demo", buildbucket = "cr-buildbucket.appspot.com", milo = "luci-milo.appspot.com")\nluci.list_view(name = "main")\n';

export const unknownReference = defineCheck({
  name: "unknown-reference",
  group: "semantic",
  default: "advice",
  summary: "A name of a builder, bucket, recipe, view or the like is declared nowhere, or is ambiguous.",
  why: "lucicfg resolves these when the entry script ends. After code that lucifmt cannot follow, such as a remote package that is not available, only ambiguous names are reported.",
  example: {
    bad: `${START}luci.list_view_entry("other:ci/linux", list_view = "mian")`,
    good: `${START}luci.list_view_entry("other:ci/linux", list_view = "main")`,
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
