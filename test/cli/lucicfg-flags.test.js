import { FIX, RC, TIDY, UGLY } from "../support/cases.js";
import { runCasesInProcess } from "../support/in-process.js";
import { PACKAGE } from "../support/golden.js";
import { DOC } from "../support/project.js";

runCasesInProcess([
  { name: "stdio is a switch", files: {}, args: ["fmt", "a.star", "-stdio"], stdin: UGLY, exit: 0, stdout: TIDY },
  {
    name: "stdio before a flag",
    files: {},
    args: ["fmt", "-stdio", "-log-level", "error", "a.star"],
    stdin: UGLY,
    exit: 0,
    stdout: TIDY,
  },
  {
    name: "last checks flag wins",
    files: { "a.star": DOC + UGLY },
    args: ["lint", "-checks", "-formatting", "-checks", "-module-docstring"],
    exit: 1,
  },
  {
    name: "fmt needs no check list",
    files: { "PACKAGE.star": `${PACKAGE}pkg.options.lint_checks(["load"])\n`, "a.star": UGLY },
    args: ["fmt", "a.star"],
    exit: 0,
    after: { "a.star": TIDY },
  },
  {
    name: "json finding has a path",
    files: { "a.star": DOC + TIDY },
    args: ["lint", "-checks", "+nope", "-json-output", "o.json"],
    exit: 0,
    after: { "o.json": /"path":\s*""/ },
  },
  { name: "crlf only in a string", files: { "a.star": '"""One.\r\n\r\nTwo.\r\n"""\n' }, args: ["--check"], exit: 0 },
  {
    name: "recursion is up to the host",
    files: { "app.star": "def depth(n):\n    return 0 if n == 0 else depth(n - 1)\n" },
    args: ["--checks", "none,+semantic"],
    exit: 0,
    findings: [],
  },
  {
    name: "newer check name",
    files: { "a.star": "# buildifier: disable=attr-licenses\nx = 1\n" },
    args: ["--fix", "--unsafe-fixes", "--checks", "none,+semantic"],
    exit: 0,
  },
  {
    name: "comment after a backslash",
    files: { "a.star": "x = 3 \\\n# note\ny = 2\n" },
    args: FIX,
    exit: 0,
    after: { "a.star": "x = 3\n\n# note\ny = 2\n" },
  },
  {
    name: "a value may look like a flag",
    files: { "a.star": DOC + TIDY },
    args: ["lint", "-json-output", "--out"],
    exit: 0,
    after: { "--out": /generator/ },
  },
  {
    name: "the last switch wins",
    files: { "a.star": UGLY },
    args: ["fmt", "-dry-run", "--dry-run=false", "-service-account-json", "x"],
    exit: 0,
    after: { "a.star": TIDY },
  },
  {
    name: "-stdio with -dry-run, and with its name attached",
    files: {},
    args: ["fmt", "-dry-run", "-stdio=a.star"],
    stdin: UGLY,
    exit: 0,
    stdout: TIDY,
  },
  {
    name: "lint without formatting needs no rules",
    files: { [RC]: "rules {", "a.star": DOC + TIDY },
    args: ["lint", "-checks", "-formatting"],
    exit: 0,
  },
  { name: "fmt leaves CR in a string", files: { "a.star": '"""One.\r\nTwo."""\n' }, args: ["fmt"], exit: 0 },
]);
