// Code that did not run, as on a release branch that switches most builders off.
import { describe, expect, it } from "vitest";
import { ENTRY } from "../support/cases.js";
import { HEAD } from "../support/demo.js";
import { editorOn, editorOnFolder } from "../support/editor.js";
import { Project } from "../support/project.js";

const LIBRARY = `def job(name, on = True, after = None, os = None, note = None, bucket = "ci"):
    if not on:
        return
    luci.builder(name = name, bucket = bucket, executable = "r", dimensions = {"os": os or "any"})
    if after:
        luci.list_view(name = name, entries = after)

def slow(**kwargs):
    job(**kwargs)
`;
/** Its own lines start at line 8. */
const branch = (...lines) => ({
  "lib.star": LIBRARY,
  "main.star": `${HEAD}load("//lib.star", "job", "slow")\njob(name = "linux", os = "Oak")\njob(name = "unit", after = ["linux"])\n${lines.join("\n")}\n`,
});
const ANNOTATING = { workspace: { workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } } };
const open = (files, capabilities) => editorOnFolder(new Project(files), { capabilities });
const LINUX = 'name = "li|nux"';

describe("navigation", () => {
  const files = branch(
    'job(name = "asan", on = False, after = ["linux"])',
    'slow(name = "fuzz", on = False, after = ["ci/asan"], os = "linux")',
    'OLD = ["linux"]',
    'SPEC = struct(config = "linux")',
  );

  it("follows a string at a keyword at which evaluation has seen names, through any wrapper", async () => {
    const editor = await open(files);
    const definition = async (piece) => editor.places(await editor.askAt("definition", "main.star", piece));
    expect(await definition('"ci/as|an"')).toEqual(["main.star:8"]);
    for (const piece of ['os = "li|nux"', 'OLD = ["li|nux', 'config = "li|nux'])
      expect(await definition(piece)).toEqual([]);
    const references = await editor.askAt("references", "main.star", LINUX, { context: {} });
    expect(editor.places(references)).toEqual(["main.star:10", "main.star:7", "main.star:8"]);
    expect((await editor.askAt("hover", "main.star", '"ci/as|an"')).contents.value).toMatch(/not seen[^]*"ci\/asan"/);
  });

  it("offers such names, and lists an exact one first, without its bucket", async () => {
    const editor = await open(branch('job(name = "old linux", on = False, after = [""])'));
    const { items } = await editor.askAt("completion", "main.star", '["|"]');
    expect(items.map(({ label }) => label)).toContain("ci/old linux");
    const symbols = await editor.connection.sendRequest("workspace/symbol", { query: "linux" });
    expect(symbols.map(({ name, containerName }) => `${name}, ${containerName}`)).toEqual([
      "linux, ci",
      "old linux, ci",
    ]);
  });
});

/** The lines of main.star that a rename changes. */
async function renamed(files, piece, newName = "task", file = "main.star") {
  const editor = await open(files);
  const lines = editor.after(await editor.askAt("rename", file, piece, { newName }))["main.star"].split("\n");
  return lines.filter((line, index) => line !== files["main.star"].split("\n")[index]);
}

it.each([
  [
    "a use that has not run, and no string that only looks like one",
    branch('slow(name = "asan", on = False, after = ["ci/linux"], os = "linux")', 'OSES = ["linux"]'),
    LINUX,
    [
      'job(name = "task", os = "Oak")',
      'job(name = "unit", after = ["task"])',
      'slow(name = "asan", on = False, after = ["ci/task"], os = "linux")',
    ],
  ],
  [
    "a builder that is switched off, and not its namesake in another bucket",
    branch(
      'job(name = "a", on = False, bucket = "ci")',
      'job(name = "a", on = False, bucket = "try")',
      'job(name = "b", on = False, after = ["ci/a", "try/a"])',
      'OLD = {"ci": set(["a"]), "try": ["a"], ("ci", "a"): 1}',
    ),
    'name = "|a"',
    [
      'job(name = "task", on = False, bucket = "ci")',
      'job(name = "b", on = False, after = ["ci/task", "try/a"])',
      'OLD = {"ci": set(["task"]), "try": ["a"], ("ci", "task"): 1}',
    ],
  ],
  [
    "one of two builders whose library gives both a node for their short name",
    {
      "main.star": `${HEAD}load("@stdlib//internal/graph.star", "graph")
luci.bucket(name = "try")
def job(name, bucket):
    luci.builder(name = name, bucket = bucket, executable = "r")
    graph.add_node(graph.key("@demo", "", "ref", name), idempotent = True)
    graph.add_node(graph.key("@demo", "", "in", bucket, "config", name))
    graph.add_edge(graph.key("@demo", "", "ref", name), graph.key("@demo", "", "in", bucket, "config", name))
job(name = "linux", bucket = "ci")
job(name = "linux", bucket = "try")
`,
    },
    LINUX,
    ['job(name = "task", bucket = "ci")'],
  ],
  [
    "a builder in a list of exemptions",
    {
      "main.star": `${HEAD}OLD = ["linux"]\ndef job(name):\n    luci.builder(name = name if name in OLD else fail("new"), bucket = "ci", executable = "r")\njob(name = "linux")\n`,
    },
    LINUX,
    ['OLD = ["task"]', 'job(name = "task")'],
  ],
  [
    "a builder to a part of its name",
    { "main.star": `${HEAD}luci.builder(name = "task-old", bucket = "ci", executable = "r")\n` },
    '"task|-old"',
    ['luci.builder(name = "task", bucket = "ci", executable = "r")'],
  ],
  [
    "a bucket, also in the names of its builders",
    {
      "main.star": `${HEAD}luci.builder(name = "ci", bucket = "ci", executable = "r")\nluci.list_view(name = "v", entries = ["ci/ci"])\n`,
    },
    'bucket(name = "c|i"',
    [
      'luci.bucket(name = "task")',
      'luci.builder(name = "ci", bucket = "task", executable = "r")',
      'luci.list_view(name = "v", entries = ["task/ci"])',
    ],
  ],
])("renames %s", async (_, files, piece, lines) => {
  expect(await renamed(files, piece)).toEqual(lines);
});

it("renames a parameter in the keys of a wrapper's **kwargs", async () => {
  const wrapper =
    'def big(**kwargs):\n    if "os" in kwargs:\n        kwargs["os"] = kwargs.pop("os") + "-big"\n    kwargs.update(os = "Oak")\n    job(**kwargs)';
  expect(
    await renamed(branch(wrapper, 'big(name = "b", on = False, os = "Fir")'), "o|s = None", "task", "lib.star"),
  ).toEqual([
    'job(name = "linux", task = "Oak")',
    '    if "task" in kwargs:',
    '        kwargs["task"] = kwargs.pop("task") + "-big"',
    '    kwargs.update(task = "Oak")',
    'big(name = "b", on = False, task = "Fir")',
  ]);
});

it("renames a parameter through a function that fills in a wrapper's **kwargs", async () => {
  const helper = 'def filled(**kwargs):\n    kwargs.setdefault("os", "Fir")\n    return kwargs';
  const files = branch(
    helper,
    "def mac(**kwargs):\n    job(**filled(**kwargs))",
    'mac(name = "b", on = False, os = "Elm")',
  );
  expect((await renamed(files, "o|s = None", "task", "lib.star")).slice(1)).toEqual([
    '    kwargs.setdefault("task", "Fir")',
    'mac(name = "b", on = False, task = "Elm")',
  ]);
});

const MAYBE = "def maybe(on, **kwargs):\n    if on:\n        job(**kwargs)";

it.each([
  [
    "to a name that is switched off",
    branch('job(name = "task", on = False)'),
    LINUX,
    /"ci\/task" is already declared, at main.star:8/,
  ],
  [
    "past a string of which nothing tells",
    branch('job(name = "b", on = False, note = "linux")'),
    LINUX,
    /main.star:8 has this text too/,
  ],
  [
    "a name from which another is computed where nothing runs",
    branch(
      'def pair(name):\n    job(name = name)\n    job(name = name + "-tests")',
      'def later():\n    pair(name = "mac")',
      'OLD = ["mac-tests"]',
    ),
    '"m|ac")',
    /main.star:13 uses "mac-tests", which is computed/,
  ],
  [
    "a parameter that a dict may bring to a wrapper that stops short",
    branch(MAYBE, 'MORE = {"note": "x"}', 'maybe(False, name = "b", **MORE)'),
    "no|te = None",
    /main.star:12 may pass `note` through/,
  ],
])("refuses to rename %s", async (_, files, piece, reason) => {
  await expect(renamed(files, piece, "task", piece.includes("None") ? "lib.star" : "main.star")).rejects.toThrow(
    reason,
  );
});

describe("a string that may be a use", () => {
  const files = branch('job(name = "b", on = False, note = "linux")');

  it("is marked for the user to confirm", async () => {
    const edit = await (await open(files, ANNOTATING)).askAt("rename", "main.star", LINUX, { newName: "task" });
    const marked = edit.documentChanges[0].edits.filter(
      ({ annotationId }) => edit.changeAnnotations[annotationId]?.needsConfirmation,
    );
    expect(marked.map(({ range }) => range.start.line + 1)).toEqual([8]);
  });

  it("is asked about in a message, if the editor has no such marks", async () => {
    const project = new Project(files);
    const editor = await editorOn(project, {
      capabilities: { window: { showMessage: {} } },
      rootUri: `file://${project.root}`,
    });
    const answers = [null, { title: "Rename" }];
    editor.connection.onRequest("window/showMessageRequest", () => answers.shift());
    const rename = () => editor.askAt("rename", "main.star", LINUX, { newName: "task" });
    await expect(rename()).rejects.toThrow("not confirmed");
    expect(editor.after(await rename())["main.star"]).toContain('note = "task"');
  });
});

describe("hover and completion", () => {
  const text = `${HEAD.replace("milo =", 'notify = "n.example.com", milo =')}
def _defaults(extends = None, **variables):
    variables = {name: lucicfg.var(default = value) for name, value in variables.items()}
    variables.update({name: getattr(extends, name) for name in dir(extends) if name != "set"})

    def set(**kwargs):
        return [variables[name].set(value) for name, value in kwargs.items()]

    return struct(set = set, **variables)

def _settings(is_main):
    """Makes them.

    Args:
      is_main - Whether this is the
        main branch.
    """
    return struct(is_main = is_main, timeout = 5 * time.minute)

def _entry(console):
    return struct(console = console)

base = _defaults(os = None)
ci = _defaults(extends = base, pool = None)
ci.set(os = "Oak")
settings = _settings(is_main = 1 > 2)
print(settings.is_main, settings.timeout, "a,b".split(","))
luci.notifier(name = "mail", on_new_status = ["FAILURE"], notify_emails = ["a@example.com"])
luci.list_view(name = "all")
luci.builder(name = "b", bucket = "ci", executable = "r")
luci.list_view_entry(builder = "b", list_view = _entry(console = "all").console)
UNUSED = _entry(console = "")
`;

  it("shows values as they are written, and what a docstring says after a dash", async () => {
    const editor = await open({ "main.star": text });
    for (const [piece, expected] of [
      ["settings.is_|main", "is_main = False"],
      ["settings.time|out", "timeout = 5 * time.minute"],
      ["is_|main = 1", "Whether this is the main branch."],
      ['"ma|il"', 'on_new_status = ["FAILURE"]'],
      ["ci.s|et(", "def set(pool, os)"],
    ])
      expect((await editor.askAt("hover", "main.star", piece)).contents.value).toContain(expected);
    expect(editor.places(await editor.askAt("definition", "main.star", "ci.set(o|s"))).toEqual(["main.star:27"]);
  });

  it("offers statuses, names behind a helper and inherited defaults, and the signature of a method", async () => {
    const editor = await open({ "main.star": text });
    const labels = async (piece) =>
      (await editor.askAt("completion", "main.star", piece)).items.map(({ label }) => label);
    expect(await labels('["|FAILURE"]')).toContain("INFRA_FAILURE");
    expect(await labels('console = "|")')).toEqual(["all"]);
    expect(await labels("ci.|set(")).toContain("os");
    expect(await editor.askAt("signatureHelp", "main.star", 'split(|",")')).toMatchObject({
      signatures: [{ label: expect.stringMatching(/^string\.split\(sep/) }],
      activeParameter: 0,
    });
  });

  it("keeps the range of a completion on one line, and names no parameter past the end", async () => {
    const editor = await open({ "main.star": `${ENTRY}len([], 2)\nexec("""//\nmain""")\n` });
    expect((await editor.askAt("completion", "main.star", '\nma|in"""')).items).toEqual([]);
    expect((await editor.askAt("signatureHelp", "main.star", "[], |2")).activeParameter).toBeUndefined();
  });
});
