import { type Example } from "../src/lint/check-interface.js";

/** A project, a bucket and a recipe, for the examples of checks that need those. */
const PROJECT = `lucicfg.check_version("1.46.0")
luci.project(
    name = "demo",
    buildbucket = "cr-buildbucket.appspot.com",
    milo = "luci-milo.appspot.com",
    notify = "luci-notify.appspot.com",
    scheduler = "luci-scheduler.appspot.com",
    swarming = "chromium-swarm.appspot.com",
)
luci.bucket(name = "ci")
luci.recipe(name = "build", cipd_package = "demo/recipes")`;

/** An example in which one text is all that differs. The project around it lies in another file. */
export function exampleWith(code: (text: string) => string, bad: string, good: string): Example {
  const script = (text: string): string => `#!/usr/bin/env lucicfg\nexec("//project.star")\n\n${code(text)}`;
  return { files: { "project.star": PROJECT }, bad: script(bad), good: script(good) };
}
