// google/dawn's `infra/config/global` at 1e975e28f98a, without its remote packages.
import assert from "node:assert/strict";

const TRY = "bazel_try.star";

export async function dawn(code) {
  await code.shows("a warning in the status bar", ".statusbar", /lucifmt: not evaluated whole/);
  await code.goTo("main.star", "lucicfg.con|fig(");
  await code.hasProblem("the missing package", /@chromium-luci. has not been downloaded/);
  await code.hasTrueProblems("with a tracked entry script open");

  await code.palette("#dawn-cq-linux-x64-bazel-rel");
  await code.isAt("a builder found without evaluation", TRY, 'name = "|dawn-cq-linux-x64-bazel-rel"');
  await code.goTo(TRY, '"ci/dawn-linux-x64-ba|zel-rel"');
  await code.press("F12");
  await code.isAt("the declaration of a mirror", "bazel_ci.star", 'name = "|dawn-linux-x64-bazel-rel"');
  await code.press("F2");
  await code.shows("a rename that is refused", ".monaco-editor-overlaymessage", /not evaluated whole/);
  await code.goTo(TRY, '"|ci/dawn-linux-x64-bazel-rel"');
  await code.suggests("names without evaluation", /dawn-/);
  await code.press("Escape");

  await save(code);
  await runTasks(code);

  code.write("node_modules/lucifmt/bin/lucifmt.js", 'throw new Error("broken install");\n');
  await code.palette(">lucifmt: Restart the server");
  await code.shows(
    "the failure of the project's own server",
    ".notifications-toasts",
    /server has stopped.*node_modules/,
  );
}

async function save(code) {
  await code.goTo(TRY, "\n|load(");
  await code.press("Enter", "ArrowUp");
  await code.page.keyboard.insertText('load("//project.star","ACTIVE_MILESTONES")');
  await code.saves("a load that is formatted, and not deleted", async () =>
    code.read(TRY).includes('load("//project.star", "ACTIVE_MILESTONES")'),
  );

  const lines = Array.from({ length: 1500 }, (_, index) => `X${index}=${index}\nY${index} = 0\n`);
  code.write("many.star", lines.join(""));
  await code.hasTrueProblems("after a new file");
  await code.goTo("many.star", "|X700=");
  await code.saves("1,500 edits", async () => code.read("many.star").includes("X1499 = 1499"));
  await code.isAt("the cursor where it was", "many.star", "|X700 =");

  code.write("crlf.star", "x=1\r\n");
  await code.goTo("crlf.star", "|x=1");
  await code.saves("formatting on save, line ends too", async () => code.read("crlf.star") === "x = 1\n");

  code.write("defs.bzl", "x=1\n");
  await code.goTo("defs.bzl", "|x=1");
  await code.type("#");
  await code.saves("a file of Bazel saved", async () => code.read("defs.bzl").startsWith("#"));
  assert.equal(code.read("defs.bzl"), "#x=1\n");
}

async function runTasks(code) {
  code.write("crlf.star", "x=2\n");
  await code.runTask("check");
  await code.shows("the check task", ".terminal-wrapper .xterm-rows, .xterm-accessibility-tree", /Checked \d+ files/);
  await code.hasTrueProblems("after the task");
  await code.runTask("fix");
  await code.until("the fix task", async () => code.read("crlf.star") === "x = 2\n");
}
