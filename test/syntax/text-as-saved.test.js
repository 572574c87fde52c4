import { describe, expect, it } from "vitest";
import { PACKAGE } from "../support/golden.js";
import { InProcessProject } from "../support/in-process.js";
import { DOC, FORMAT_ONLY } from "../support/project.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const SAVINGS = [
  ["a byte order mark", (text) => `\ufeff${text}`, /byte order mark/],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n"), /CRLF/],
  ["CR", (text) => text.replaceAll("\n", "\r"), /CR line ends/],
  ["UTF-16 LE and CRLF", (text) => utf16(text.replaceAll("\n", "\r\n")), /UTF-16.*CRLF/],
  ["UTF-16 BE", (text) => utf16(text).swap16(), /UTF-16/],
  ["tabs", (text) => text.replaceAll("    ", "\t"), /not formatted/],
  ["no final line feed", (text) => text.trimEnd(), /line feed/],
];
const CLEAN = `${DOC}def f():\n    myName = """é\n😀"""\n    return myName\n`;

describe.each(SAVINGS)("with %s", (_, save, difference) => {
  it("a source file has the findings of the clean one, and is fixed to it", async () => {
    const project = new InProcessProject({ "a.star": save(CLEAN) });
    const { findings } = await project.json();
    expect(findings.filter(({ category }) => category !== "formatting")).toMatchObject([
      { category: "name-conventions", start: { line: 4 } },
    ]);
    expect(findings.find(({ category }) => category === "formatting").message).toMatch(difference);
    await project.run(["--fix"]);
    expect(project.read("a.star")).toBe(CLEAN);
  });

  it("configuration reads as the clean one does", async () => {
    const project = new InProcessProject({
      "PACKAGE.star": save(`${PACKAGE}pkg.options.lint_checks([\n    "-module-docstring",\n])\n`),
      ".lucicfgfmtrc": save('# Rules.\nrules {\n    path: "é"\n    function_args_sort {}\n}\n'),
      ".lucifmt.json": save('{\n    "checks": ["-confusing-name"]\n}\n'),
      "é/a.star": "l = dict(b = 1, a = 2)\n",
    });
    expect(await project.json(["--fix", "é"])).toMatchObject({ status: 0, brief: [] });
    expect(project.read("é/a.star")).toBe("l = dict(a = 2, b = 1)\n");
  });
});

it.each([
  ["a legacy code page", Buffer.from('x=1\ny = "caf\xe9"\n', "latin1"), 2, /0xE9 is not UTF-8/],
  ["UTF-16 without a mark", Buffer.from("x=1\n", "utf16le"), 1, /UTF-16 without/],
  ["UTF-16 cut short", utf16("x=1\n").subarray(0, -1), 1, /middle of a character/],
  ["typographic quotes", "x=1\ny = “ci”\n", 2, /U\+201C/],
  ["a no-break space", "x =\u00a01\n", 1, /U\+00A0/],
  ["conflict markers", "x=1\n<<<<<<< ours\ny = 1\n=======\ny = 2\n>>>>>>> theirs\n", 2, /conflict/],
])("names %s and leaves the file alone", async (_, content, line, cause) => {
  const project = new InProcessProject({ "a.star": content });
  expect(await project.json(["--fix", ...FORMAT_ONLY])).toMatchObject({
    status: 1,
    findings: [{ category: "syntax", start: { line }, message: expect.stringMatching(cause) }],
  });
  expect(project.read("a.star")).toBe(content.toString());
});

it.each(["text", "concise", "json", "sarif", "github", "gerrit", "csv"])(
  "keeps control characters out of the %s format",
  async (format) => {
    const project = new InProcessProject({
      "PACKAGE.star": PACKAGE,
      "a\x1b[2J\x9b.star": 'load("//\x1b]0;x\x07\x7f\u202e.star","a") # \x1b[2J\n',
    });
    const { stdout, stderr } = await project.run(["--output-format", format]);
    expect(stdout).toContain("missing-module");
    expect(stdout + stderr).not.toMatch(/[\x07\x1b\x7f\x9b\u202e]/);
  },
);
