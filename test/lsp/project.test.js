// What the server knows from evaluation, and that it harms nothing.
import fs from "node:fs";
import { expect, it } from "vitest";
import { ENTRY, shellIn } from "../support/cases.js";
import { FAR, HEAD, PACKAGE, VIEW } from "../support/demo.js";
import { editorOnFolder } from "../support/editor.js";
import { Project } from "../support/project.js";

const builder = (name) => `luci.builder(name = "${name}", bucket = "ci", executable = "r")\n`;
const JOB = "def job(name):\n    return name\n";
const calls = (module) => `load("${module}", "job")\n\njob("a")\n`;
const FACTORY =
  'def _builder(name, pool = None):\n    luci.builder(name = name, bucket = "ci", executable = "r", dimensions = {"pool": pool or "p"})\n\ndef _both():\n    def one(**kwargs):\n        _builder(**kwargs)\n\n    return one, one\n\n_linux, _mac = _both()\ncommon = struct(linux = _linux, mac = _mac)\n';
const MIRRORS = `load("@stdlib//internal/graph.star", "graph")

def node(name):
    return graph.key("@demo", "", "config", name)

def job(name, mirrors = []):
    luci.builder(name = name, bucket = "ci", executable = "r")
    graph.add_node(node(name))
    for other in mirrors:
        graph.add_edge(node(name), node(other))
`;
const MIRRORED = {
  "lib.star": MIRRORS,
  "main.star": `${HEAD}load("//lib.star", "job")\njob(name = "linux")\njob(name = "linux-try", mirrors = ["linux"])\n`,
};

const CLOSURE = {
  "lib.star": FACTORY,
  "main.star": `${HEAD}load("//lib.star", "common")\ncommon.linux(name = "a", pool = "x", )\n`,
};
const CAPABILITIES = {
  workspace: { workspaceEdit: { documentChanges: true } },
  textDocument: { completion: { completionItem: { snippetSupport: true, insertReplaceSupport: true } } },
};

/** @param files By path, or the text of main.star. */
function open(files, { folder = ".", setup } = {}) {
  const project = new Project(typeof files === "string" ? { "main.star": files } : files);
  if (setup) shellIn(project, setup);
  return editorOnFolder(project, { capabilities: CAPABILITIES, folder });
}

const rename = async (editor, name, piece, newName = "task") =>
  editor.after(await editor.askAt("rename", name, piece, { newName }));

it.each([
  [
    "outside the open folder",
    { "PACKAGE.star": PACKAGE, "main.star": calls("//lib/jobs.star"), "lib/jobs.star": JOB },
    "main.star",
    { folder: "lib" },
  ],
  [
    "that is excluded",
    {
      ".lucifmt.json": '{"exclude": ["old/"]}',
      "main.star": `${ENTRY}exec("//old/a.star")\n`,
      "old/a.star": calls("//lib/jobs.star"),
      "lib/jobs.star": JOB,
    },
    "old/a.star",
  ],
  [
    "behind a link",
    { "lib/jobs.star": JOB, "p/main.star": ENTRY + calls("//jobs.star") },
    "p/main.star",
    { setup: "ln -s ../lib/jobs.star p/jobs.star" },
  ],
])("renames in a file %s", async (_, files, user, options) => {
  expect((await rename(await open(files, options), "lib/jobs.star", "def j|ob"))[user]).toContain('task("a")');
});

it.each([
  [
    "a keyword that a dict adds later",
    `${ENTRY}def f(name, cores = 1):\n    return name * cores\n\ndef w(**kwargs):\n    kwargs.update({"cores": 8})\n    f(**kwargs)\n\nw(name = "a")\n`,
    "co|res = 1",
    /would have a finding/,
  ],
  [
    "a field that is encoded",
    `${ENTRY}S = struct(cores = 8)\nlucicfg.emit(dest = "a.json", data = json.encode(S))\n`,
    "co|res",
    /would change the generated file "a.json"/,
  ],
  [
    "a builder with a computed use",
    `${HEAD}${builder("linux-rel")}luci.list_view(name = "v", entries = ["linux" + "-rel"])\n`,
    '"li|nux-rel"',
    /computed at main.star:6/,
  ],
  ["to a reserved word", ENTRY + JOB, "def j|ob", /cannot be a name/, "try"],
])("refuses to rename %s", async (_, text, piece, reason, newName) => {
  await expect(rename(await open(text), "main.star", piece, newName)).rejects.toThrow(reason);
});

it.each([
  [
    "a starred parameter",
    'def job(name, **kwargs):\n    """Makes one.\n\n    Args:\n      name: its name.\n      **kwargs: the others.\n    """\n    return dict(name = name, **kwargs)\n',
    "**kw|args)",
    /\*\*task: the others/,
  ],
  [
    "a wrapper's own parameter",
    `${ENTRY}def job(name, **kwargs):\n    luci.builder(name = name, **kwargs)\n`,
    "job(na|me",
    /job\(task, [^]*name = task/,
  ],
  [
    "a builder, and not a view of its name",
    `${HEAD}${builder("linux")}luci.list_view(name = "linux", entries = ["ci/linux"])\n`,
    'builder(name = "li|nux"',
    /builder\(name = "task"[^]*list_view\(name = "linux", entries = \["ci\/task"\]/,
  ],
  [
    "a builder with mirrors",
    MIRRORED,
    'name = "li|nux"',
    /job\(name = "task"\)\njob\(name = "linux-try", mirrors = \["task"\]/,
  ],
])("renames %s", async (_, files, piece, expected) => {
  expect((await rename(await open(files), "main.star", piece))["main.star"]).toMatch(expected);
});

it("gives up a rename whose text changes, and mends the loads of a file that moves", async () => {
  const editor = await open({ "main.star": ENTRY + calls("//jobs.star"), "jobs.star": JOB });
  const files = [{ oldUri: editor.uri("jobs.star"), newUri: editor.uri("lib/jobs.star") }];
  await editor.symbols("");
  expect(editor.after(await editor.connection.sendRequest("workspace/willRenameFiles", { files }))).toEqual({
    "main.star": ENTRY + calls("//lib/jobs.star"),
  });
  await editor.type("jobs.star", JOB);
  const params = {
    textDocument: { uri: editor.uri("jobs.star") },
    position: { line: 0, character: 5 },
    newName: "task",
  };
  const answer = editor.connection.sendRequest("textDocument/rename", params).catch(({ code }) => code);
  await editor.type("jobs.star", `\n${JOB}`);
  expect(await answer).toBe(-32801);
});

it("does not take the tab of a deleted file for that file", async () => {
  const editor = await open({
    "main.star": `${ENTRY}"""Doc."""\n\nexec("//gone.star")\n`,
    "gone.star": '"""Doc."""\n\nmyName = 1\n',
  });
  await editor.type("gone.star", editor.textOf("gone.star"));
  await editor.shows("gone.star", ["2:0-6 name-conventions"]);
  fs.rmSync(editor.project.path("gone.star"));
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uri("gone.star"), type: 3 }],
  });
  await editor.shows("main.star", ["3:5-18 missing-module?"]);
});

it("gives up the evaluation of a text that has changed", async () => {
  const editor = await open({
    ".lucifmt.json": '{"maxSteps": 0, "checks": ["none", "+semantic"]}',
    "main.star": HEAD + VIEW,
  });
  await editor.shows("main.star", ["4:38-46 unknown-reference"]);
  await editor.type("main.star", `${HEAD}[None for a in range(1 << 30) for b in range(1 << 30) if False]\n`);
  await editor.shows("main.star", []);
  await editor.type("main.star", `${HEAD}\n${VIEW}`);
  await editor.shows("main.star", ["5:38-46 unknown-reference"]);
});

it.each([
  [
    "with the project's prefix",
    `${HEAD}${builder("a")}luci.cq_group(name = "g", watch = cq.refset("https://a.googlesource.com/b"), verifiers = ["demo:ci/a"])\n`,
    "demo:ci/|a",
    "main.star:5",
  ],
  [
    "of the right kind",
    `${HEAD}luci.list_view(name = "ci")\n${builder("a")}def entry(view):\n    luci.list_view_entry(builder = "a", list_view = view)\n\nentry(view = "ci")\n`,
    'view = "c|i"',
    "main.star:5",
  ],
  [
    "that is computed",
    `${HEAD}${builder("a")}luci.list_view(name = "v", entries = ["ci/" + "a"])\n`,
    '+ "|a"',
    "main.star:5",
  ],
  ["along an edge of the project", MIRRORED, '["li|nux"]', "main.star:6"],
  [
    "that is taken out of **kwargs",
    `def f(**kwargs):\n    return kwargs.pop("os")\n\nf(os = 1)\n`,
    "f(o|s",
    "main.star:2",
  ],
  ["through a closure", CLOSURE, "po|ol", "lib.star:1"],
  [
    "without its package",
    {
      "PACKAGE.star": FAR,
      "main.star": `${HEAD}load("@far//ci.star", "ci")\nci.builder(name = "linux-rel")\nci.tester(name = "t", mirrors = ["ci/linux-rel"])\n`,
    },
    "ci/li|nux",
    "main.star:6",
  ],
])("goes to the definition of a name %s", async (_, files, piece, place) => {
  const editor = await open(files);
  expect(editor.places(await editor.askAt("definition", "main.star", piece))).toEqual([place]);
});

it("finds a builder inside a function, and a function through a struct", async () => {
  const editor = await open({
    "main.star": `${HEAD}load("//ci.star", "ci")\nci.setup()\n`,
    "ci.star": `def _setup():\n    ${builder("linux-rel")}\nci = struct(setup = _setup)\n`,
  });
  expect(await editor.symbols("linux-rel")).toEqual(["ci.star:2"]);
  const references = await editor.askAt("references", "ci.star", "def _se|tup", { context: {} });
  expect(editor.places(references)).toContain("main.star:6");
});

it("describes methods, parameters, constants, and what a builder gets", async () => {
  const editor = await open(
    `${HEAD}luci.builder.defaults.service_account.set("robot@example.com")\n${builder("linux")}def f():\n    luci.builder(schedule = "{}".format(acl.CQ_COMMITTER))\n`,
  );
  for (const [piece, expected] of [
    ["for|mat", /fills each/],
    ["sche|dule", /cron/],
    ["CQ_COMM|ITTER", /submit|full run/i],
    ['"li|nux"', /robot@example\.com/],
  ])
    expect((await editor.askAt("hover", "main.star", piece)).contents.value).toMatch(expected);
});

it.each([
  [
    "a callback without a call",
    `${ENTRY}def _emit(ctx):\n    print(ctx)\n\nlucicfg.generator(impl = _em)\n`,
    "= _em|)",
    { label: "_emit", textEdit: { newText: "_emit" } },
  ],
  [
    "over the rest of a string",
    { "main.star": ENTRY + calls("//lib.star"), "lib.star": JOB },
    '"//li|b',
    { label: "lib.star", textEdit: { replace: { end: { character: 16 } } } },
  ],
  [
    "keywords through a closure",
    { ...CLOSURE, "main.star": CLOSURE["main.star"].replace('pool = "x", ', "") },
    '"a", |)',
    { label: "pool" },
  ],
  [
    "names through a wrapper of a package that is missing",
    {
      "PACKAGE.star": FAR,
      "main.star": `${HEAD}load("@far//ci.star", "ci")\ndef job(**kwargs):\n    ci.builder(**kwargs)\n\njob(name = "a")\njob(name = "b", parent = "ci/a")\njob(name = "c", parent = "")\n`,
    },
    'parent = "|")',
    { label: "b" },
  ],
  ...[
    "job(**dict(KEPT, **kwargs))",
    "merged = KEPT | kwargs\n    job(**merged)",
    "merged = {}\n    merged.update(kwargs)\n    job(**merged)",
  ].map((body) => [
    `keywords through ${body}`,
    `KEPT = {}\ndef job(pool):\n    pass\n\ndef wrap(**kwargs):\n    ${body}\n\nwrap()\n`,
    "wrap(|)",
    { label: "pool" },
  ]),
  ["names for an edge of the project", MIRRORED, '["|linux"]', { label: "linux" }],
  [
    "fields of a message",
    `${ENTRY}load("@stdlib//internal/luci/proto.star", "milo_pb")\nH = milo_pb.Header()\n`,
    "Header(|)",
    { label: "tree_status_host" },
  ],
  [
    "a symbol with its load",
    { "jobs.star": JOB, "main.star": `${ENTRY}jo\n` },
    "\njo|",
    { label: "job", additionalTextEdits: [{ newText: expect.stringContaining('load("//jobs.star", "job")') }] },
  ],
])("completes %s", async (_, files, piece, expected) => {
  const { items } = await (await open(files)).askAt("completion", "main.star", piece);
  expect(items.find(({ label }) => label === expected.label)).toMatchObject(expected);
});

it.each([
  [
    "a misspelt builder",
    `${HEAD}${builder("nightly")}luci.list_view(name = "v", entries = ["ci/nighly"])\n`,
    "nigh|ly",
    /entries = \["ci\/nightly"\]/,
  ],
  [
    "a missing load, in its sorted place",
    {
      "a.star": "A = 1\n",
      "z.star": "Z = 1\n",
      "jobs.star": JOB,
      "main.star": `${ENTRY}load("//a.star", "A")\nload("//z.star", "Z")\njob(A + Z)\n`,
    },
    "j|ob(",
    /"A"\)\nload\("\/\/jobs\.star", "job"\)\nload/,
  ],
  [
    "a missing load",
    { "jobs.star": JOB, "main.star": `${ENTRY}"""Doc."""\n\njob("a")\n` },
    "j|ob",
    /"""\n\nload\("\/\/jobs\.star", "job"\)\n/,
  ],
])("mends %s with its first quick fix", async (_, files, piece, expected) => {
  const editor = await open(files);
  const [{ edit }] = await editor.askAt("codeAction", "main.star", piece, {
    context: { diagnostics: [], only: ["quickfix"] },
  });
  expect(editor.after(edit)["main.star"]).toMatch(expected);
});
