import { commentsIn, ENTRY, inShell, linesOf, RC, runCases, SORT, TIDY, UGLY } from "../support/cases.js";
import { FORMAT_ONLY } from "../support/project.js";

runCases([
  {
    name: "gerrit comment size",
    files: { "a.star": linesOf(2500, (i) => `x${i}=[1,2]\n`) },
    args: [...FORMAT_ONLY, "--output-format", "gerrit"],
    exit: 1,
    report: (body) =>
      commentsIn(body).length > 0 &&
      commentsIn(body).every(
        (c) =>
          c.message.length +
            (c.fix_suggestions ?? []).flatMap((s) => s.replacements).reduce((sum, r) => sum + r.replacement.length, 0) <
          16_000,
      ),
  },
  {
    name: "gerrit comment count",
    files: { "a.star": linesOf(5200, (i) => `myName${i} = 1\n`) },
    args: ["--checks", "none,+name-conventions", "--output-format", "gerrit"],
    exit: 1,
    report: (body) => commentsIn(body).length < 5000 && /\d/.test(body.message),
  },
  {
    name: "sarif result has a place",
    files: { "a.star": TIDY },
    args: ["--checks", "+nope", "--output-format", "sarif"],
    exit: 1,
    report: ({ runs }) => runs[0].results.every((r) => r.locations.length > 0),
  },
  {
    name: "sarif braces",
    files: { "main.star": `${ENTRY}luci.bucket(name = "A {0}")\n` },
    args: ["--checks", "none,+invalid-name", "--output-format", "sarif"],
    exit: 1,
    report: ({ runs }) => runs[0].results[0].message.text.includes("A {{0}}"),
  },
  {
    name: "nested repositories differ",
    files: { "p/.git/": "", "q/.git/": "", "p/a.star": UGLY, "q/a.star": UGLY },
    args: [...FORMAT_ONLY, "--output-format", "github"],
    exit: 1,
    says: [/file=p\/a\.star/, /file=q\/a\.star/],
  },
  {
    name: "name is no workflow command",
    files: { "::error::x.star": UGLY },
    args: [...FORMAT_ONLY, "--output-format", "concise"],
    exit: 1,
    never: [/^\s*::error/m],
  },
  // The patch has to apply, from where it was made or from the root.
  inShell(
    "diff above the working directory",
    { "a.star": UGLY, "sub/": "" },
    `
    commit; cd sub; lucifmt --diff ${FORMAT_ONLY.join(" ")} .. > ../../patch || true
    git apply ../../patch || true; cd ..; grep -q 'x = 1' a.star || git apply ../patch
    grep -q 'x = 1' a.star; git checkout -q .`,
  ),
  {
    name: "Gerrit gets no comment outside the change",
    files: { "a.star": "f(b = 1, a = 2)\n" },
    setup: `commit; echo '${SORT}' > ${RC}`,
    args: [...FORMAT_ONLY, "--since", "HEAD", "--output-format", "gerrit"],
    exit: 1,
    report: (body) => commentsIn(body).length === 0 && /a\.star:1: formatting/.test(body.message),
  },
  {
    name: "SARIF keeps to GitHub's number of results",
    files: { "a.star": linesOf(25_010, (i) => `myName${i} = 1\n`) },
    args: ["--checks", "none,+name-conventions", "--output-format", "sarif"],
    exit: 1,
    report: ({ runs: [run] }) =>
      run.results.length === 25_000 && /^10 more/.test(run.invocations[0].toolExecutionNotifications[0].message.text),
  },
  {
    name: "source lines are no commands",
    files: { "a.star": '"""\n::error::x"""\nmyName="##[error]x"\n' },
    args: [],
    exit: 1,
    never: [/^\s*::error/m, /##\[/],
  },
  {
    name: "nor are names in lucicfg's format",
    files: { " ::error::x.star": UGLY },
    args: ["lint"],
    exit: 1,
    never: [/^\s*::error/m],
  },
  inShell(
    "git applies the diff of any name and line end",
    {
      "a b.star": "x=1\r\ny=2\r\n",
      'q"é\t.star': "x=1\ry=2",
      "-n.star": "\ufeffx=1",
      "wide.star": Buffer.from("\ufeffx=1\r\n", "utf16le"),
      "blank.star": "\n",
    },
    "commit; lucifmt --diff --checks none,+formatting > ../patch || git apply ../patch; lucifmt --checks none,+formatting",
  ),
]);
