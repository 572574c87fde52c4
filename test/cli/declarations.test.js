// `--show-declarations`, checks on declarations, and what is unused.
import { runCasesInProcess } from "../support/in-process.js";
import { BLIND, HEAD, JOB, jobs, JSON_OUT, PACKAGE, SEMANTIC, TWO, VIEW } from "../support/demo.js";
import { CHECKOUT } from "../support/project.js";

runCasesInProcess([
  {
    name: "the list",
    files: TWO,
    args: ["--show-declarations"],
    exit: 0,
    says: [/^(?=.*luci\.builder)(?=.*ci\/linux)(?=.*main\.star:6)/m, /ci\/mac/],
  },
  {
    name: "one in full",
    files: {
      ...TWO,
      "main.star": `${HEAD}luci.builder.defaults.service_account.set("robot@example.com")\n${jobs('"linux"', '"mac"')}luci.list_view(name = "v", entries = ["linux"])\n`,
    },
    args: ["--show-declarations", "--name", "*linux"],
    exit: 0,
    says: [/robot@example\.com/, /main\.star:5/, /main\.star:9/],
    never: [/ci\/mac/],
  },
  {
    name: "as json",
    files: TWO,
    args: ["--show-declarations", ...JSON_OUT],
    exit: 0,
    report: ({ declarations }) =>
      declarations.some(
        (each) =>
          each.rule === "luci.builder" &&
          each.name === "ci/linux" &&
          each.path === "main.star" &&
          each.start.line === 6 &&
          each.arguments.priority === 30,
      ),
  },
  {
    name: "what a change affects",
    files: { ...TWO, "main.star": HEAD + jobs('"linux", priority = 30', '"mac"', '"old"') },
    setup: `commit; sed -i 's/"old"/"new"/; s/^load/luci.builder.defaults.priority.set(40)\\nload/' main.star`,
    args: ["--show-declarations", "--since", "HEAD", ...JSON_OUT],
    exit: 0,
    report: ({ declarations }) =>
      declarations
        .map((each) => `${each.name} ${each.change}`)
        .sort()
        .join() === "ci/mac changed,ci/new added,ci/old removed",
  },
  {
    name: "what has changed inside a dict",
    files: {
      ...TWO,
      "main.star": HEAD + jobs('"a", dimensions = {"os": "Linux", "cores": "8"}, execution_timeout = time.hour'),
    },
    setup: `commit; sed -i 's/"8"/"16"/; s/time.hour/90 * time.minute/' main.star`,
    args: ["--show-declarations", "--since", "HEAD"],
    exit: 0,
    stdout:
      'changed  luci.builder  ci/a  main.star:6\n    execution_timeout    1 * time.hour -> 90 * time.minute\n    dimensions["cores"]  ["8"] -> ["16"]\n',
  },
  { name: "a list that is not whole", files: BLIND, args: ["--show-declarations"], exit: 0, says: [/@far/] },
  {
    name: "unused module",
    files: {
      ...TWO,
      "PACKAGE.star": PACKAGE,
      "left.star": jobs('"win"'),
      "maybe.star": "",
      "main.star": `${HEAD}${jobs('"a"')}[exec("//maybe.star") for _ in []]\n`,
    },
    args: ["--checks", "none,+unused-module"],
    exit: 1,
    findings: ["left.star:1 unused-module"],
  },
  {
    name: "unused export",
    files: { ...TWO, "PACKAGE.star": PACKAGE, "lib.star": `${JOB}\nLEFT = 1\n` },
    args: ["--checks", "none,+unused-export"],
    exit: 1,
    findings: ["lib.star:4 unused-export"],
  },
  {
    name: "unused without a package, where a script names a module that looks like a script",
    files: {
      "main.star": `${HEAD}LEFT = 1\n`,
      "dev.star": '#!/usr/bin/env lucicfg\n[exec("//dev/dev.star") for _ in []]\n',
      "dev/dev.star": 'luci.project(name = "dev")\nexec("//dev/pools.star")\n',
      "dev/pools.star": "",
      "dev/left.star": "",
    },
    args: ["--checks", "none,+unused-module,+unused-export"],
    exit: 1,
    findings: ["dev/left.star:1 unused-module", "main.star:5 unused-export"],
  },
  {
    name: "nothing is unused in a package without entry scripts",
    files: { "PACKAGE.star": 'pkg.declare(name = "@lib", lucicfg = "1.45.0")\n', "lib.star": "LEFT = 1\n" },
    args: ["--checks", "none,+unused-module,+unused-export"],
    exit: 0,
    findings: [],
  },
  {
    name: "unused only by name",
    files: { ...TWO, "PACKAGE.star": PACKAGE, "left.star": "LEFT = 1\n" },
    args: SEMANTIC,
    exit: 0,
    findings: [],
  },
  {
    name: "settings extend others",
    files: {
      ".lucifmt.json": '{"checks": ["none", "+semantic"]}',
      "p/.lucifmt.json": '{"extends": "../.lucifmt.json", "exclude": ["gen/"]}',
      "p/main.star": HEAD + VIEW,
    },
    args: [],
    exit: 1,
    findings: ["p/main.star:5 unknown-reference"],
  },

  {
    name: "the example of a house rule sees defaults",
    files: {
      "lib.star": JOB,
      "team.star": `load("//lib.star", "job")\nTEAM = {"contact_team_email": "team@example.com"}\njob("by-default", **TEAM)\n`,
      "main.star": `${HEAD}exec("//team.star")\n${jobs('"nobody"', '"outside", contact_team_email =\n"a@example.org"')}`,
    },
    args: ["--plugin", `${CHECKOUT}/examples/plugins/contact.mjs`, "--checks", "none,+contact"],
    exit: 1,
    findings: ["main.star:7 contact", "main.star:9 contact"],
  },
  {
    name: "the example of a rule over the whole project",
    files: { ...TWO, "main.star": `${TWO["main.star"]}luci.list_view(name = "v", entries = ["linux"])\n` },
    args: ["--plugin", `${CHECKOUT}/examples/plugins/on-a-view.mjs`, "--checks", "none,+on-a-view"],
    exit: 1,
    findings: ["main.star:7 on-a-view"],
  },
  {
    name: "settings that extend each other",
    files: {
      ".lucifmt.json": '{"extends": "p/.lucifmt.json"}',
      "p/.lucifmt.json": '{"extends": "../.lucifmt.json"}',
      "p/a.star": "",
    },
    args: [],
    exit: 2,
    says: [/error config: .*(circle|cycle)/],
  },
  {
    name: "settings that extend a file outside",
    files: { ".lucifmt.json": '{"extends": "../outer.json"}', "../outer.json": '{"private": 1}', "a.star": "" },
    args: [],
    exit: 2,
    says: [/error config/],
    never: [/private/],
  },
]);
