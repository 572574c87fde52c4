// "Evaluated whole" has to be true, and a project on a newer lucicfg gets no false alarm.
import { describe } from "vitest";
import { ENTRY, inShell, runCases } from "../support/cases.js";
import { runCasesInProcess } from "../support/in-process.js";

const HEAD = `${ENTRY}luci.project(name = "demo", buildbucket = "b.example.com", swarming = "s.example.com")\nluci.bucket(name = "ci")\nluci.recipe(name = "r", cipd_package = "a/b")\n`;
const job = (more = "") => `luci.builder(name = "test", bucket = "ci", executable = "r", ${more})\n`;
const declare = (name, version = "1.45.0") => `pkg.declare(name = "${name}", lucicfg = "${version}")\n`;
const PACKAGE = `${declare("@demo")}pkg.entrypoint("main.star")\n`;
const withLib = (directory) => `${PACKAGE}pkg.depend(name = "@lib", source = pkg.source.local("${directory}"))\n`;
const FAR = `${PACKAGE}pkg.depend(name = "@far", source = pkg.source.googlesource(host = "h", repo = "r", ref = "refs/heads/main", path = ".", revision = "${"a".repeat(40)}"))\n`;
const GRAPH = `${ENTRY}load("@stdlib//internal/graph.star", "graph")\n`;
const SEMANTIC = ["--checks", "none,+semantic"];
const STRICT = ["--checks", "none,+semantic,+incomplete-evaluation"];
const NOT_WHOLE = { says: [/Not evaluated whole/], never: [/Evaluated whole/] };

describe("what lucicfg refuses", () =>
  runCasesInProcess([
    {
      name: "a cycle of loads that the text cannot resolve",
      files: {
        "main.star": `${ENTRY}load("//a.star", "A")\n`,
        "a.star": "A = 1\n",
        "dev/main.star": `${ENTRY}load("//a.star", "A")\n`,
        "dev/a.star": 'load("//b.star", "B")\nA = B\n',
        "dev/b.star": 'load("//a.star", "A")\nB = A\n',
      },
      args: [...SEMANTIC, "dev"],
      exit: 1,
      findings: ["dev/b.star:1 cyclic-load"],
    },
    {
      name: "a private name inside a package",
      files: {
        "PACKAGE.star": FAR,
        "main.star": `${HEAD}load("@far//x.star", "X")\n`,
        "../far/PACKAGE.star": declare("@far"),
        "../far/x.star": 'load("//y.star", "_Y")\nX = 1\n',
        "../far/y.star": "_Y = 1\n",
      },
      args: [...SEMANTIC, "--package", "@far=../far"],
      exit: 1,
      findings: ["main.star:5 private-symbol"],
    },
    {
      name: "dead code in a file that is not checked",
      files: { "main.star": `${ENTRY}exec("//a.star")\n`, "a.star": "def f():\n    return nobody\n" },
      args: [...STRICT, "main.star"],
      exit: 1,
      findings: ["a.star:2 incomplete-evaluation"],
    },
    {
      name: "a wrong PACKAGE.star that is not checked",
      files: { "PACKAGE.star": withLib("gone"), "main.star": HEAD },
      args: [...SEMANTIC, "main.star"],
      exit: 0,
      ...NOT_WHOLE,
    },
    {
      name: "an unknown operand",
      files: { "main.star": `${ENTRY}X = 1 + __native__.something\n` },
      args: STRICT,
      exit: 1,
      ...NOT_WHOLE,
    },
    {
      name: "an unknown name that is only loaded",
      files: { "main.star": `${ENTRY}load("@stdlib//internal/luci/lib/service.star", "service")\n` },
      args: STRICT,
      exit: 0,
    },
    {
      name: "a missing file drops no other script",
      files: { "main.star": `${HEAD}exec("//gone.star")\n`, "dev.star": `${ENTRY}X = 1 + "a"\n` },
      args: SEMANTIC,
      exit: 1,
      findings: ["dev.star:2 evaluation-error", "main.star:5 missing-module"],
    },
    {
      name: "a skipped script is named",
      files: { "main.star": `${HEAD}exec(__native__.something)\n`, "dev.star": `${ENTRY}X = 1 + "a"\n` },
      args: SEMANTIC,
      exit: 0,
      says: [/dev\.star \(skipped\)/, /may be a module of main\.star/],
    },
    {
      name: "data in UTF-16",
      files: { "main.star": `${ENTRY}X = json.decode(io.read_file("d.json"))\n` },
      setup: "printf '\\xff\\xfe{\\0}\\0' > d.json",
      args: SEMANTIC,
      exit: 1,
      says: [/it is UTF-16/],
    },
    {
      name: "an empty PACKAGE.star",
      files: { "PACKAGE.star": "" },
      args: SEMANTIC,
      exit: 1,
      says: [/PACKAGE\.star is empty/],
    },
  ]));

describe("blame in a generator", () =>
  runCasesInProcess(
    [
      ['"the test plan is missing"', "g.star:2"],
      ['"%s has no plan" % ctx.output["b.example.com.cfg"].buckets[0].swarming.builders[0].name', "main.star:5"],
      ['"no plan for " + "/".join(["ci", "test"]) + "."', "main.star:5"],
    ].map(([message, place]) => ({
      name: message,
      files: {
        "main.star": `${HEAD}${job()}exec("//g.star")\n`,
        "g.star": `def check(ctx):\n    fail(${message})\n\nlucicfg.generator(check)\n`,
      },
      args: SEMANTIC,
      exit: 1,
      findings: [`${place} evaluation-error`],
    })),
  ));

describe("a newer lucicfg", () => {
  const LOCK = { "PACKAGE.lock": '{"lucicfg": "9.0.0"}\n' };
  const signs = {
    "the lock": LOCK,
    "project.cfg": { "generated/luci/project.cfg": 'name: "demo"\nlucicfg {\n  version: "9.0.0"\n}\n' },
    "a dependency": { "PACKAGE.star": withLib("lib"), "lib/PACKAGE.star": declare("@lib", "9.0.0") },
  };
  runCasesInProcess([
    ...Object.entries(signs).map(([name, files]) => ({
      name: `named by ${name}`,
      files: { "PACKAGE.star": PACKAGE, "main.star": HEAD + job("priorty = 30"), ...files },
      args: SEMANTIC,
      exit: 0,
      findings: ["main.star:5 incomplete-evaluation?"],
      says: [/`priorty`.*9\.0\.0.*1\.46\.6.*Did you mean `priority`/],
    })),
    {
      name: "the rest is still checked",
      files: {
        "PACKAGE.star": PACKAGE,
        ...LOCK,
        "main.star": `${HEAD}${job("novel = 1")}lucicfg.generator(lambda ctx: fail("no"))\n`,
      },
      args: SEMANTIC,
      exit: 1,
      findings: ["main.star:5 incomplete-evaluation?", "main.star:6 evaluation-error"],
    },
    {
      name: "a wrong type is still one",
      files: { "PACKAGE.star": PACKAGE, ...LOCK, "main.star": HEAD + job('priority = "x"') },
      args: SEMANTIC,
      exit: 1,
      findings: ["main.star:5 wrong-literal-type"],
    },
  ]);
});

describe("libraries", () => {
  const LIB = { "lib/PACKAGE.star": `${declare("@lib")}pkg.entrypoint("all.star")\n` };
  runCasesInProcess([
    {
      name: "an entry point that another script executes does not run alone",
      files: {
        ...LIB,
        "app/PACKAGE.star": withLib("../lib"),
        "lib/v.star": "ready = lucicfg.var()\n",
        "lib/all.star": 'load("//v.star", "ready")\nX = ready.get() or fail("not set up")\n',
        "app/main.star": `${HEAD}load("@lib//v.star", "ready")\nready.set(True)\nexec("@lib//all.star")\n`,
      },
      args: [...STRICT, "lib"],
      exit: 0,
    },
    {
      name: "a use by any package of the repository counts",
      files: {
        ...LIB,
        "lib/all.star": "",
        "lib/a.star": "A = 1\n",
        "lib/b.star": "",
        "x/y/PACKAGE.star": withLib("../../lib"),
        "x/y/main.star": `${HEAD}load("@lib//a.star", "A")\n`,
      },
      args: ["--checks", "none,+unused-module", "lib"],
      exit: 1,
      findings: ["lib/b.star:1 unused-module"],
    },
    {
      name: "a module that is used as data has no unused export",
      files: {
        "main.star": `${ENTRY}lucicfg.emit(dest = "a", data = json.encode(exec("//s.star")))\nexec("//t.star")\n`,
        "s.star": "LIMIT = 1\n",
        "t.star": "SPARE = 1\n",
      },
      args: ["--checks", "none,+unused-export"],
      exit: 1,
      findings: ["t.star:1 unused-export"],
    },
    {
      name: "the defaults of luci's rules serve a rule of one's own",
      files: {
        "main.star": `${ENTRY}R = lucicfg.rule(impl = lambda ctx: None, defaults = {"p": luci.builder.defaults.priority})\n`,
      },
      args: STRICT,
      exit: 0,
    },
  ]);
});

describe("plugins", () => {
  const withHooks = (name, hooks, expected) => ({
    name,
    files: { "main.star": HEAD, "p.mjs": `export default { name: "house", summary: "A rule.", ${hooks} };\n` },
    args: ["--plugin", "p.mjs", "--checks", "none,+house"],
    ...expected,
  });
  runCases([
    withHooks("a hook that awaits", 'async declaration({ report }) { await 1; report("No."); }', {
      exit: 2,
      says: [/a hook awaits/],
    }),
    withHooks("a handler that never ends", "visit: () => ({ done: () => new Promise(() => {}) })", {
      exit: 2,
      says: [/a hook awaits/],
    }),
    withHooks("an async hook that awaits nothing", 'async declaration({ report }) { report("No."); }', {
      exit: 1,
      says: [/house: No\./],
    }),
    withHooks("an unknown hook", "declaration() {}, finish() {}", {
      exit: 0,
      says: [/`finish`, which lucifmt never calls/],
    }),
    withHooks("an unknown kind of node", "visit: () => ({ call() {} })", {
      exit: 0,
      says: [/`call`.*Did you mean `Call`/],
    }),
  ]);
});

describe("--show-declarations", () =>
  runCasesInProcess([
    {
      name: "shows fields whatever they are called",
      files: {
        "main.star": `${GRAPH}graph.add_node(graph.key("::error::", "x"), props = {"a": struct(cfg_file = "a", jobs = 400), "b": {"$unknown": 1, "$seconds": 77}})\n`,
      },
      args: ["--show-declarations", "--name", "x"],
      exit: 0,
      says: [/"jobs": 400/, /"\$seconds": 77/],
      never: [/^::error/m],
    },
    {
      name: "cuts a value that holds itself",
      files: {
        "main.star": `${GRAPH}d = {}\nd["a"] = d\nd["b"] = d\ngraph.add_node(graph.key("k", "x"), props = {"p": d})\n`,
      },
      args: ["--show-declarations", "--name", "x"],
      exit: 0,
      says: [/\{"a": \.\.\., "b": \.\.\.\}/],
    },
    {
      name: "sees a deleted project",
      files: { "a/main.star": HEAD, "b/main.star": HEAD + job() },
      setup: "commit; git rm -rq b",
      args: ["--show-declarations", "--since", "HEAD"],
      exit: 0,
      says: [/removed.*ci\/test/],
    },
  ]));

describe("--since", () => {
  const TWO = { "lib.star": "A = 1\n", "main.star": `${ENTRY}load("//lib.star", "A")\n` };
  runCasesInProcess([
    {
      name: "a moved file that settings extend",
      files: { "base.json": "{}\n", "c/.lucifmt.json": '{"extends": "../base.json"}', "c/a.star": '"""A."""\n' },
      setup: "commit; git mv base.json common.json",
      args: ["--since", "HEAD"],
      exit: 2,
    },
    ...["assume-unchanged", "skip-worktree"].map((flag) => ({
      name: `an edit under ${flag}`,
      files: TWO,
      setup: `commit; git update-index --${flag} lib.star; echo 'B = 1' > lib.star`,
      args: [...SEMANTIC, "--since", "HEAD"],
      exit: 1,
      findings: ["main.star:2 missing-export"],
    })),
    inShell(
      "leaves the index alone, and takes a touched file for unchanged",
      TWO,
      `ln -s lib.star link; commit; touch -ht 202401010000 lib.star link; before=$(cksum < .git/index)
      lucifmt --since HEAD; test "$(cksum < .git/index)" = "$before"`,
    ),
    inShell(
      "says why it cannot read the base",
      { ...TWO, "old.star": 'load("//lib.star", "GONE")\n' },
      `commit; git config uploadpack.allowFilter true; echo "B = 2" >> lib.star; commit
      GIT_ALLOW_PROTOCOL=file git clone -q --filter=blob:none "file://$PWD" ../partial; cd ../partial
      lucifmt --since HEAD~1 ${SEMANTIC.join(" ")} | grep -q 'partial clone'`,
    ),
    inShell(
      "passes on git's advice",
      TWO,
      "commit; GIT_TEST_ASSUME_DIFFERENT_OWNER=1 lucifmt --since HEAD 2>&1 | grep -q safe.directory",
    ),
    inShell(
      "an unchanged baseline is not written again",
      TWO,
      `lucifmt --baseline b.json --update-baseline; touch -t 202401010000 b.json
      lucifmt --baseline b.json --update-baseline; test -z "$(find b.json -newer main.star)"`,
    ),
  ]);
});
