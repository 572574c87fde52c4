// Runs tables of command-line cases. Each case gets a new repository that holds its `files`.
//   setup, verify  shell commands for before and after, among which `lucifmt` is the program and `commit` commits all
//   exit           the exit status, or a list of allowed ones
//   after          files that must have changed, by content or pattern; all others must be untouched
//   findings       "path:line category" in order, with "?" after one that is not actionable
//   stdout         the exact output;  says, never  patterns for both outputs;  report  a test of the parsed output
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, it } from "vitest";
import { FORMAT_ONLY, LUCIFMT, Project } from "./project.js";

export const [UGLY, TIDY] = ["x=1\n", "x = 1\n"];
export const ENTRY = "#!/usr/bin/env lucicfg\n";
export const RC = ".lucicfgfmtrc";
export const SORT = 'rules { path: "." function_args_sort {} }\n';
export const FIX = ["--fix", ...FORMAT_ONLY];
export const SAFE = ["--fix", "--checks=-module-docstring"];
export const UNSAFE = [...SAFE, "--unsafe-fixes"];
export const ANY = [0, 1];
export const linesOf = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("");
export const commentsIn = (body) => Object.values(body.comments ?? {}).flat();
export const deprecated = (name) => `def ${name}():\n    """Old.\n\n    Deprecated:\n      Gone.\n    """\n\n`;
/** One file, which has to match `kept` after fixing. */
export const fixCase = (name, args, text, kept, more = {}) => ({
  name,
  files: { "main.star": text, ...more },
  args,
  exit: ANY,
  after: { "main.star": kept },
});
export const LATIN1 = "$'caf\\xe9'";
/** For a case that needs a shell: the run itself does nothing, and `verify` is the test. */
export const inShell = (name, files, verify) => ({ name, files, args: ["--version"], exit: 0, verify });

const PRELUDE = `N=$1 P=$2; lucifmt() { "$N" "$P" "$@"; }
  commit() { git init -q . && git add -Af . && git commit -qm change; }`;

export function shellIn(project, script) {
  const args = ["-ec", `${PRELUDE}\n${script}`, "-", process.execPath, LUCIFMT];
  const { status, stdout, stderr } = spawnSync("bash", args, { cwd: project.root, env: project.env, encoding: "utf8" });
  expect(status, `${script}\n${stdout}${stderr}`).toBe(0);
}

export function runCases(cases, Kind = Project) {
  it.each(cases.map((each) => [each.name, each]))("%s", async (_, testCase) => {
    const { files, setup, args, cwd, env, stdin, exit, findings, says = [], never = [], report, verify } = testCase;
    const project = new Kind(files);
    if (setup) shellIn(project, setup);
    const present = Object.keys(files).filter((name) => !name.endsWith("/") && fs.existsSync(project.path(name)));
    const expected = { ...Object.fromEntries(present.map((name) => [name, project.read(name)])), ...testCase.after };
    const result = await project[findings ? "json" : "run"](args, { cwd, env, input: stdin });
    const output = result.stdout + result.stderr;
    expect([exit].flat(), output).toContain(result.status);
    if (findings) expect(result.brief).toEqual(findings);
    if (testCase.stdout !== undefined) expect(result.stdout).toBe(testCase.stdout);
    for (const pattern of says) expect(output).toMatch(pattern);
    for (const pattern of [...never, /^\s+at .*:\d+:\d+\)?$/m]) expect(output).not.toMatch(pattern);
    if (report) expect(report(JSON.parse(result.stdout)), output.slice(0, 2000)).toBeTruthy();
    for (const [name, want] of Object.entries(expected))
      expect(project.read(name))[want instanceof RegExp ? "toMatch" : "toBe"](want);
    if (verify) shellIn(project, verify);
  });
}
