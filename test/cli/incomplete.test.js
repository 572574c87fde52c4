// What a run says about how much of a project it has seen.
import { ENTRY } from "../support/cases.js";
import { runCasesInProcess } from "../support/in-process.js";
import { BLIND, HEAD, JOB, jobs, JSON_OUT, SEMANTIC, TWO, VIEW } from "../support/demo.js";

const SLOW = { "main.star": `${HEAD}[0 for _ in range(100000)]\nexec("//v.star")\n`, "v.star": VIEW };
const STRICT = ["--checks", "none,+semantic,+incomplete-evaluation"];

runCasesInProcess([
  {
    name: "blindness is a warning",
    files: BLIND,
    args: SEMANTIC,
    exit: 0,
    says: [/warning incomplete-evaluation/, /@far/, /--package/],
  },
  { name: "blindness can fail a run", files: BLIND, args: STRICT, exit: 1 },
  { name: "blindness beside the named file", files: BLIND, args: [...STRICT, "v.star"], exit: 1, says: [/@far/] },
  {
    name: "the summary says so",
    files: BLIND,
    args: [...SEMANTIC, "--errors-only", "v.star"],
    exit: 0,
    says: [/main\.star/],
  },
  {
    name: "json says so",
    files: BLIND,
    args: [...SEMANTIC, ...JSON_OUT],
    exit: 0,
    report: ({ evaluations: [run] }) => run.path === "main.star" && run.complete === false,
  },
  {
    name: "a whole run counts its builders",
    files: TWO,
    args: [...STRICT, ...JSON_OUT],
    exit: 0,
    report: ({ evaluations: [run], findings }) => run.complete && run.builders === 2 && findings.length === 0,
  },
  {
    name: "from the cache too",
    files: BLIND,
    setup: `lucifmt ${SEMANTIC.join(" ")}`,
    args: [...SEMANTIC, ...JSON_OUT],
    exit: 0,
    report: ({ evaluations: [run] }) => run.complete === false,
  },
  {
    name: "the budget beside the named file",
    files: SLOW,
    args: [...STRICT, "--max-steps", "1000", "v.star"],
    exit: 1,
    says: [/budget/],
  },
  {
    name: "the budget as a setting",
    files: { ...SLOW, ".lucifmt.json": '{"maxSteps": 1000}' },
    args: SEMANTIC,
    exit: 0,
    says: [/budget of 1,000/],
  },
  {
    name: "the budget after a mistake",
    files: { "main.star": `${ENTRY}fail("no")\n[0 for _ in range(10000)]\n` },
    args: [...SEMANTIC, "--max-steps", "5000"],
    exit: 1,
    says: [/budget of 5,000.*fix that first/],
  },
  {
    name: "depth is not the budget",
    files: {
      "main.star": `${ENTRY}load("//0.star", "x")\n`,
      ...Object.fromEntries(
        Array.from({ length: 2001 }, (_, i) => [
          `${i}.star`,
          i === 2000 ? "x = 1\n" : `load("//${i + 1}.star", y = "x")\nx = y\n`,
        ]),
      ),
    },
    args: [...SEMANTIC, "main.star"],
    exit: 0,
    never: [/budget of/],
  },
  {
    name: "a known duplicate hides no new one",
    files: {
      "lib.star": JOB,
      "main.star": `${HEAD}exec("//old.star")\nexec("//new.star")\n`,
      "old.star": jobs('"linux"', '"linux"'),
      "new.star": jobs('"mac"'),
    },
    setup: `lucifmt ${SEMANTIC.join(" ")} --baseline b.json --update-baseline; echo 'job("mac")' >> new.star`,
    args: [...SEMANTIC, "--baseline", "b.json"],
    exit: 1,
    says: [/new\.star:3/],
  },
  {
    name: "a value that a helper refuses is one finding, which a baseline knows by the call",
    files: {
      "main.star": `${ENTRY}def job(os):\n    return [os.name, os.cpu]\n\njob(\n    os = "linux",\n)\n`,
      "b.json": JSON.stringify({
        version: 1,
        findings: [{ path: "main.star", category: "evaluation-error", function: "", subject: "job", count: 1 }],
      }),
    },
    args: [...SEMANTIC, "--baseline", "b.json"],
    exit: 0,
    says: [/1 finding known/],
  },
  {
    name: "a comment on the call's first line silences a value that a helper refuses",
    files: {
      "main.star": `${ENTRY}def job(name, os):\n    return os.name\n\njob("a",  # buildifier: disable=evaluation-error\n    os = "linux")\n`,
    },
    args: SEMANTIC,
    exit: 0,
  },
  {
    name: "a name that another rule has taken is reported at the call",
    files: {
      "main.star": `${HEAD}luci.list_view(name = "a")\nluci.console_view(name = "a", repo = "https://a.example")\n`,
    },
    args: SEMANTIC,
    exit: 1,
    says: [/main\.star:\d+:1: error duplicate-declaration/],
  },
  {
    name: "an unchecked file hides no mistake",
    files: {
      "lib.star": "def job(name):\n    return name + len(name)\n",
      "main.star": `${ENTRY}exec("//old.star")\nexec("//new.star")\n`,
      "old.star": jobs('"a"'),
      "new.star": jobs('"b"'),
    },
    args: [...SEMANTIC, "new.star"],
    exit: 1,
  },
  {
    name: "a module is no entry script",
    files: {
      "main.star": `${ENTRY}lucicfg.config()\n[exec("//dev/dev.star") for _ in []]\n`,
      "dev/dev.star": 'load("//lib.star", "X")\nluci.project(name = X)\n',
      "lib.star": 'X = "demo"\n',
    },
    args: SEMANTIC,
    exit: 0,
  },
  {
    name: "reserved words",
    files: {
      "a/main.star": `${ENTRY}BUCKETS = struct(ci = "ci", try = "try")\n`,
      "b/main.star": `${ENTRY}def link(from, to):\n    return to\n`,
    },
    args: SEMANTIC,
    exit: 1,
    says: [/a\/main\.star:2/, /b\/main\.star:2/],
  },
  {
    name: "a package of another name",
    files: {
      ...BLIND,
      "far/PACKAGE.star": 'pkg.declare(name = "@far", lucicfg = "1.45.0")\n',
      "far/x.star": "def x():\n    pass\n",
    },
    args: [...SEMANTIC, "--package", "@fra=far"],
    exit: 0,
    says: [/@fra/],
  },
  {
    name: "where json is wrong",
    files: {
      "main.star": `${ENTRY}JOBS = json.decode(io.read_file("jobs.json"))\n`,
      "jobs.json": '[\n  "a",\n  "b"\n\n\n\n  "c"\n]\n',
    },
    args: SEMANTIC,
    exit: 1,
    says: [/(line |jobs\.json:)7\b/],
  },
]);
