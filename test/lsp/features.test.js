import { expect, it } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver/node.js";
import { editorOnFolder } from "../support/editor.js";
import { Project } from "../support/project.js";

const LIB = `def _builder(name, os = "Linux", **kwargs):
    """Declares <b>one</b>.

    Args:
      os: the system.
    """
    luci.builder(name = name + "-rel", bucket = "ci", executable = "r", dimensions = {"os": os}, **kwargs)

def mac(name, **kwargs):
    _builder(name, **kwargs)

common = struct(builder = _builder)
HOURS = 2 * 3
`;
const MAIN = `#!/usr/bin/env lucicfg
load("//lib/common.star", "HOURS", "common", apple = "mac")
luci.project(name = "p", buildbucket = "b.example.com", swarming = "s.example.com", milo = "m.example.com")
luci.bucket(name = "ci")
luci.recipe(name = "r", cipd_package = "p")
common.builder("linux", os = "Ubuntu")
apple("mac", os = "Mac", priority = 20 + HOURS)
luci.list_view(name = "all", entries = ["linux-rel"])
`;
const FILES = { "main.star": MAIN, "lib/common.star": LIB, ".lucifmt.json": '{"checks": ["none", "+semantic"]}' };

async function start(capabilities = {}, files = {}) {
  const project = new Project({ ...FILES, ...files });
  const editor = await editorOnFolder(project, { capabilities });
  // This waits for the first evaluation.
  await editor.connection.sendRequest("workspace/symbol", { query: "" });
  return editor;
}

const at = (text, marked) => text.replace(marked.replace("|", ""), marked);
const brief = ({ uri, range }) => `${uri.split("/").at(-1)}:${range.start.line + 1}:${range.start.character}`;

it("goes to definitions, and from a name in a string to where it is declared", async () => {
  const editor = await start();
  for (const [marked, expected] of [
    ['"//lib/|common', "common.star:1:0"],
    ['"HO|URS"', "common.star:13:0"],
    ["20 + HOURS|", "common.star:13:0"],
    ['ap|ple("mac"', "common.star:9:4"],
    ["common.bu|ilder", "common.star:1:4"],
    ['o|s = "Mac"', "common.star:1:19"],
    ['"linux|-rel"', "main.star:6:0"],
  ])
    expect((await editor.ask("definition", "main.star", at(MAIN, marked))).map(brief), marked).toEqual([expected]);
});

it("finds references across files, also through aliases and in strings", async () => {
  const editor = await start();
  const references = async (name, marked) =>
    (await editor.ask("references", name, marked, { context: { includeDeclaration: true } })).map(brief).sort();
  expect(await references("lib/common.star", at(LIB, "def m|ac"))).toEqual([
    "common.star:9:4",
    "main.star:2:45",
    "main.star:2:54",
    "main.star:7:0",
  ]);
  expect(await references("main.star", at(MAIN, '"c|i"'))).toEqual(["common.star:7:48", "main.star:4:19"]);
  expect((await editor.ask("documentHighlight", "lib/common.star", at(LIB, "o|s = "))).map(({ kind }) => kind)).toEqual(
    [3, 2],
  );
});

it("renames a parameter with its keywords and its docstring entry, and a loaded symbol", async () => {
  const editor = await start();
  const renamed = async (marked, newName) => {
    const { changes } = await editor.ask("rename", "lib/common.star", at(LIB, marked), { newName });
    return ["lib/common.star", "main.star"].map((name) => editor.apply(name, changes[editor.uri(name)] ?? []));
  };
  expect(await renamed("o|s = ", "system")).toEqual([LIB, MAIN].map((text) => text.replace(/\bos\b(?!")/g, "system")));
  expect(await renamed("HO|URS", "LIMIT")).toEqual([LIB, MAIN].map((text) => text.replaceAll("HOURS", "LIMIT")));
  expect(await renamed("def m|ac", "osx")).toEqual([LIB.replace("mac", "osx"), MAIN.replace('"mac"', '"osx"')]);
});

it.each([
  ["o|s = ", "name", "", "clash"],
  ["o|s = ", "luci", "", "clash"],
  ["o|s = ", "priority", "", "priority"],
  ["o|s = ", "for", "", "cannot be a name"],
  ["o|s = ", "system", 'apple("x", **{"os": "Mac"})\n', "would have a finding"],
  ["o|s = ", "system", 'def unused():\n    apple("x", **{"os": "Mac"})\n', "through `**`"],
  ["o|s = ", "system", 'def unused():\n    return [f("x", os = "y") for f in [apple]]\n', "which function"],
  ["o|s = ", "system", 'apple("x", os = \n', "syntax error"],
  ["HO|URS", "apple", "", "clash"],
  ["HO|URS", "_hours", "", "starts with `_`"],
  ["HO|URS", "n", "[n + HOURS for n in []]\n", "clash"],
  ["struct(bu|ilder", "make", 'getattr(common, "builder")\n', "cannot follow"],
  ["luci.bu|ilder", "x", "", "belongs to lucicfg"],
])("refuses to rename %s to %s beside %j", async (marked, newName, more, reason) => {
  const editor = await start({}, { "main.star": MAIN + more });
  await expect(editor.ask("rename", "lib/common.star", at(LIB, marked), { newName })).rejects.toThrow(reason);
});

it("describes functions, values and the API, in the form that the editor takes", async () => {
  const hover = async (editor, marked) => (await editor.ask("hover", "main.star", at(MAIN, marked))).contents;
  const plain = await start();
  expect(await hover(plain, "+ HO|URS")).toEqual({ kind: "plaintext", value: "HOURS = 6" });
  expect((await hover(plain, "luci.bu|cket")).value).toMatch(/Declares a bucket[^]*acls: list of acl.entry/);
  expect((await hover(plain, "prio|rity")).value).toContain("priority: int");
  const rich = await start({ textDocument: { hover: { contentFormat: ["markdown"] } } });
  expect((await hover(rich, "common.bu|ilder")).value).toContain(
    'def builder(name, os = "Linux", **kwargs)\n```\n\n```text\nDeclares <b>one</b>.',
  );
});

it("completes half-typed text", async () => {
  const editor = await start();
  for (const [typed, present, absent] of [
    ["x = HO|", "HOURS", "_builder"],
    ["def f(own):\n    x = 1\n    |", "own", "kwargs"],
    ["def f(own):\n    x = 1\n|", "f", "own"],
    ["common.|", "builder", "luci"],
    ["luci.bu|\nx = 1", "bucket", "HOURS"],
    ['apple("a", priority = 1, |', "execution_timeout", "priority"],
    ['apple("a", |)', "os", "bucket"],
    ['apple(\n    "a",  # one\n    o|\n', "os", "name"],
    ['apple("a", os = |', "HOURS", "priority"],
    ["sorted([], |", "reverse", "iterable"],
    ['load("//|', "lib/", "HOURS"],
    ['load("//lib/c|")', "common.star", "lib/"],
    ['load("//lib/common.star", "mac", "|', "common", "mac"],
    ['apple("a", triggered_by = ["|', "ci/linux-rel", "all"],
    ['luci.list_view_entry("li|", list_view = "all")', "linux-rel", "ci"],
    ['luci.list_view_entry("linux-rel", list_view = "|")', "all", "linux-rel"],
  ]) {
    const labels = (await editor.ask("completion", "main.star", MAIN + typed)).items.map(({ label }) => label);
    expect([typed, labels.includes(present), labels.includes(absent)]).toEqual([typed, true, false]);
  }
  expect((await editor.ask("completion", "main.star", `${MAIN}# lu|`)).items).toEqual([]);
});

it("shows the active parameter of a call that is not closed", async () => {
  const editor = await start();
  for (const [typed, active] of [
    ["common.builder(|", "name"],
    ['common.builder("a", |', 'os = "Linux"'],
    ["common.builder(str(1), priority = |", "priority = ..."],
    ['luci.bucket(name = "a", acls = [|', "acls = ..."],
  ]) {
    const { signatures, activeParameter } = await editor.ask("signatureHelp", "main.star", MAIN + typed);
    expect(signatures[0].parameters[activeParameter].label).toBe(active);
  }
});

it("lists definitions, and declarations by their evaluated names", async () => {
  const editor = await start();
  const names = (symbols) => symbols.map(({ name }) => name);
  expect(names(await editor.ask("documentSymbol", "main.star", `|${MAIN}`))).toEqual([
    "ci",
    "r",
    "ci/linux-rel",
    "ci/mac-rel",
    "all",
  ]);
  expect(names(await editor.connection.sendRequest("workspace/symbol", { query: "mac" }))).toEqual(["mac", "mac-rel"]);
});

it("reports on closed files what an unsaved edit does to them, with the calls and a link", async () => {
  const editor = await start({
    textDocument: { publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true } },
  });
  await editor.type("main.star", MAIN.replace('"ci"', '"cd"'));
  await editor.shows("lib/common.star", ["6:48-52 unknown-reference"]);
  const [{ relatedInformation, codeDescription }] = editor.published("lib/common.star");
  expect([brief(relatedInformation[0].location), codeDescription.href.split("/").at(-1)]).toEqual([
    "main.star:6:0",
    "checks.md#unknown-reference",
  ]);
  await editor.close("main.star");
  await editor.shows("lib/common.star", []);
  await editor.type("main.star", MAIN.replace('"linux-rel"', '"linux-rl"'));
  await editor.shows("main.star", ["7:40-50 unknown-reference"]);
});

it.each([
  ["utf-8", 12],
  ["utf-32", 9],
  ["utf-16", 10],
])("counts in %s if the editor prefers that", async (encoding, column) => {
  const editor = await start({ general: { positionEncodings: [encoding, "utf-16"] } });
  await editor.type("a.star", 'x = "😀"; y = x\n');
  const [textDocument, place] = [
    { uri: editor.uri("a.star"), version: 9 },
    { line: 0, character: column + 4 },
  ];
  await editor.connection.sendNotification("textDocument/didChange", {
    textDocument,
    contentChanges: [{ range: { start: place, end: place }, text: "y" }],
  });
  await editor.shows("a.star", [`0:${column + 4}-${column + 6} undefined-name`]);
});

it("tells of a byte order mark that the editor hides", async () => {
  const editor = await start({}, { ".lucifmt.json": '{"checks": ["none", "+formatting"]}', "a.star": "\ufeffx = 1\n" });
  await editor.type("a.star", "x = 1\n");
  await editor.shows("a.star", ["0:0-0 formatting"]);
});

it("answers while evaluation is under way, and gives up a request that is cancelled", async () => {
  const editor = await start();
  const endless = `${MAIN}[luci.bucket(name = str(n)) for n in range(1 << 40)]\n`;
  const source = new CancellationTokenSource();
  await editor.type("main.star", endless);
  const symbols = editor.connection
    .sendRequest("workspace/symbol", { query: "" }, source.token)
    .catch(({ code }) => code);
  expect((await editor.ask("hover", "main.star", at(endless, "+ HO|URS"))).contents.value).toBe("HOURS = 6");
  source.cancel();
  expect(await symbols).toBe(-32800);
});
