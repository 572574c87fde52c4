import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { reviewOutputs } from "../../src/lucicfg/services/review.js";
import { exampleWith } from "../example-project.js";

export const rejectedByService = defineCheck({
  name: "rejected-by-service",
  group: "validate",
  default: "advice",
  summary: "lucicfg generates the project, but one of LUCI's services would reject a file.",
  why: "`lucicfg validate` finds this by asking the services, which needs a network and an account. If it lands, the service keeps its old configuration. The finished files are judged, after all generators.",
  example: exampleWith(
    (account) => `luci.builder(name = "linux", bucket = "ci", executable = "build", service_account = "${account}")`,
    "ci-builder",
    "ci-builder@example.com",
  ),
  applies: isLucicfgModule,
  isEvaluated: true,
  judge: reviewOutputs,
});
