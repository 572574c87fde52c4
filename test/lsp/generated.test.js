// Generated files, packages, and what the status item is told.
import { spawn } from "node:child_process";
import { expect, it, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { ENTRY } from "../support/cases.js";
import { BLIND, HEAD, PACKAGE, VIEW } from "../support/demo.js";
import { editorOn } from "../support/editor.js";
import { builder, BUILDERS, Demo } from "../support/generating.js";
import { LUCIFMT, Project } from "../support/project.js";

/** An editor that also keeps the last status, and all messages. */
async function watching(project, { capabilities, ...options } = {}) {
  const told = { status: [], messages: [] };
  const listen = (connection) => {
    connection.onNotification("lucifmt/evaluations", (status) => void (told.status = status));
    connection.onNotification("window/showMessage", ({ message }) => void told.messages.push(message));
  };
  const all = { experimental: { lucifmtEvaluations: true }, ...capabilities };
  const editor = await editorOn(project, { capabilities: all, rootUri: `file://${project.root}`, listen, ...options });
  await editor.symbols("");
  const codes = (name = "main.star") => editor.published(name)?.map(({ code }) => code) ?? [];
  return { ...editor, told, codes };
}

const fixesAt = (editor, piece) =>
  editor.askAt("codeAction", "main.star", piece, { context: { diagnostics: [], only: ["quickfix"] } });

it("shows what a declaration generates, and what a change does, with unsaved edits", async () => {
  const demo = new Demo(builder("mac"), 'lucicfg.emit(dest = "ci/linux/a.json", data = "{}")').commit();
  const editor = await watching(demo);
  await editor.type("main.star", demo.read("main.star").replace("Oak-22", "Oak-24"));
  const at = (line) => ({ textDocument: { uri: editor.uri("main.star") }, position: { line, character: 3 } });
  expect(await editor.connection.sendRequest("lucifmt/generated", at(6))).toMatchInlineSnapshot(`
    "# generated/b.example.com.cfg
    buckets.swarming.builders {
      name: "linux"
      swarming_host: "s.example.com"
      dimensions: "os:Oak-24"
      dimensions: "pool:p"
      recipe {
        name: "r"
        cipd_package: "a/b"
        cipd_version: "refs/heads/main"
      }
    }

    # generated/ci/linux/a.json
    {}
    "
  `);
  expect(await editor.connection.sendRequest("lucifmt/generated", at(1))).toMatch(/^# Nothing/);
  expect(await editor.connection.sendRequest("lucifmt/changes", {})).toMatch(
    /1 builder changed[^]*ci\/linux[^]*Oak-22.*Oak-24/,
  );
  expect(demo.list()).toEqual(["main.star"]);
});

it("tells of stale files in the status, as a finding only once all is saved, and regenerates when asked", async () => {
  const demo = new Demo().generate();
  const editor = await watching(demo);
  await editor.type("main.star", demo.read("main.star").replace("Oak-22", "Oak-24"));
  await editor.symbols("");
  expect([editor.told.status[0].stale, editor.codes().includes("stale-output")]).toEqual([1, false]);

  demo.write({ "main.star": editor.textOf("main.star") });
  await editor.connection.sendNotification("textDocument/didSave", { textDocument: { uri: editor.uri("main.star") } });
  await expect.poll(editor.codes, { timeout: 30_000 }).toContain("stale-output");
  const [{ command }] = await fixesAt(editor, "|#!");
  expect(demo.read(BUILDERS)).toContain("Oak-22");
  await editor.connection.sendRequest("workspace/executeCommand", command);
  await editor.symbols("");
  expect([demo.read(BUILDERS).includes("Oak-24"), editor.told]).toMatchObject([
    true,
    { status: [{ stale: 0 }], messages: ["Regenerated 1 file."] },
  ]);
});

it("offers to fetch a missing package, and says why that fails", async () => {
  const editor = await watching(new Project(BLIND));
  const [{ command }] = await fixesAt(editor, 'load("@|far');
  await editor.connection.sendRequest("workspace/executeCommand", command);
  expect(editor.told.messages).toEqual([expect.stringMatching(/Cannot fetch `@far`.*transport 'https' not allowed/)]);
});

it("writes nothing in a workspace that is not trusted", async () => {
  const demo = new Demo().generate().edit("Oak-22", "Oak-24");
  const editor = await watching(demo, { initializationOptions: { isTrusted: false } });
  expect((await fixesAt(editor, "|#!")).filter(({ command }) => command)).toEqual([]);
  await editor.connection.sendRequest("workspace/executeCommand", { command: "lucifmt.regenerate" });
  expect([demo.read(BUILDERS).includes("Oak-22"), editor.told.messages]).toEqual([
    true,
    [expect.stringContaining("trust")],
  ]);
});

it.each([
  ["a broken configuration", { "b/main.star": HEAD, "b/.lucifmt.json": "{" }, /not checked/],
  [
    "a package that nothing runs",
    { "b/PACKAGE.star": PACKAGE.replace(/pkg.entry.*/, ""), "b/lib.star": "" },
    /No entry script/,
  ],
  [
    "a check list without `semantic`",
    { "b/main.star": HEAD, "b/.lucifmt.json": '{"checks": ["-semantic"]}' },
    /turns `semantic` off/,
  ],
])("does not call a workspace whole that has %s", async (_, files, cause) => {
  const { told } = await watching(new Project({ "a/main.star": HEAD, ...files }));
  expect(told.status.filter(({ complete }) => !complete).map(({ causes }) => causes[0])).toEqual([
    expect.stringMatching(cause),
  ]);
});

it("reports a mistake of the graph, and its end, while a generator is still running", async () => {
  const slow = "lucicfg.generator(lambda ctx: [None for a in range(1 << 30) for b in range(1 << 30) if False])\n";
  const project = new Project({
    ".lucifmt.json": '{"maxSteps": 0, "checks": ["none", "+semantic"]}',
    "main.star": HEAD + VIEW + slow,
  });
  const editor = await watching(project);
  await editor.shows("main.star", ["4:38-46 unknown-reference"]);
  await editor.type(
    "main.star",
    `${HEAD}luci.builder(name = "a", bucket = "ci", executable = "r", priority = 1 + 1)\n${slow}`,
  );
  await expect.poll(editor.codes, { timeout: 30_000 }).toEqual(["out-of-range"]);
  expect(
    (await editor.ask("hover", "main.star", editor.textOf("main.star").replace('"ci")', '"c|i")'))).contents.value,
  ).toContain("luci.bucket");
});

it("notices a directory that comes with a checkout", async () => {
  const editor = await watching(new Project({ "a/main.star": HEAD }));
  editor.project.write({ "tools/ci/new.star": "x = [1,\n" });
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uri("tools"), type: 1 }],
  });
  await expect.poll(() => editor.codes("tools/ci/new.star"), { timeout: 30_000 }).toEqual(["syntax"]);
});

it("takes a package under ~, watches it, and names one that it cannot take", async () => {
  const home = new Project({
    "far/PACKAGE.star": 'pkg.declare(name = "@far", lucicfg = "1.45.0")\n',
    "far/x.star": "def x():\n    pass\n",
  });
  const project = new Project(BLIND);
  project.env.HOME = home.root;
  const editor = await watching(project, {
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true } } },
    initializationOptions: { packages: { "@far": "~/far", "@near": "near" } },
  });
  expect([editor.codes("v.star").includes("unknown-reference"), editor.told.messages]).toEqual([
    true,
    [expect.stringMatching(/@near.*absolute/)],
  ]);
  await expect.poll(() => JSON.stringify(editor.watchers)).toContain(home.path("far"));
});

it("does not format where the check list turns that off", async () => {
  const editor = await watching(new Project({ ".lucifmt.json": '{"checks": ["-formatting"]}' }));
  await editor.type("a.star", "x=1\n");
  expect(await editor.format("a.star")).toEqual([]);
});

it("gives commands to an editor that knows no other code actions, and only the kinds that it knows", async () => {
  const project = new Project({ "main.star": `${ENTRY}"""Doc."""\nX = 4 / 2\n\nexec("//")\n`, "lib/a.star": "" });
  const editor = await watching(project, { capabilities: { textDocument: { codeAction: {} } } });
  const applied = [];
  editor.connection.onRequest(
    "workspace/applyEdit",
    ({ edit }) => (applied.push(editor.after(edit)), { applied: true }),
  );
  const [command] = await fixesAt(editor, "4 |/");
  await editor.connection.sendRequest("workspace/executeCommand", command);
  expect(applied[0]["main.star"]).toContain("4 // 2");
  const { items } = await editor.askAt("completion", "main.star", '"//|"');
  expect(items.map(({ kind }) => kind)).toEqual([17, 17]);
});

it("answers a request before `initialize` with the error for that", async () => {
  const server = spawn(process.execPath, [LUCIFMT, "lsp"]);
  onTestFinished(() => server.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  await expect(connection.sendRequest("workspace/symbol", { query: "" })).rejects.toMatchObject({ code: -32002 });
});
