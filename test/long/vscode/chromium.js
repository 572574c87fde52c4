// Chromium's `infra/config`, as Debian's source package of version 120 has it.
const CI = "subprojects/chromium/ci/chromium.linux.star";
const TRY = "subprojects/chromium/try/tryserver.chromium.linux.star";
const MIRROR = 'mirrors = ["ci/Linux Bui|lder (dbg)"]';
const DECLARED = 'name = "Linux Bui|lder (dbg)"';
const STATUS = ".statusbar";

export async function chromium(code) {
  await code.shows("the whole project in the status bar", STATUS, /lucifmt: 212 builders/);
  await code.goTo("main.star", "lucicfg.con|fig(");
  await code.hasTrueProblems("with a tracked entry script open");
  code.write(".lucifmt.json", '{"checks": ["+semantic", "-api-deprecated"]}');
  await code.hasTrueProblems("with new settings");
  await navigate(code);
  await mend(code);
  await complete(code);
  await rename(code);
}

async function navigate(code) {
  await code.palette("#linux_chromium_compile_dbg_ng", "try/linux_chromium_compile_dbg_ng");
  await code.isAt("a builder found by its name", TRY, 'name = "|linux_chromium_compile_dbg_ng"');
  await code.shows("its name in the breadcrumbs", ".monaco-breadcrumbs", /try\/linux_chromium_compile_dbg_ng/);
  await code.goTo(TRY, MIRROR);
  await code.press("F12");
  await code.isAt("the declaration of a mirror", CI, DECLARED);
  await code.goTo(CI, DECLARED);
  await code.hovers("what a builder gets from defaults", /service_account = "chromium-ci-builder@/);
  await code.screenshot("hover");
  await code.press("Escape", "Shift+F12");
  await code.shows("its mirrors and testers as references", ".peekview-widget", /References \(4\)/);
  await code.press("Escape");
  await code.goTo(TRY, "try_.buil|der(");
  await code.press("F12");
  await code.isAt("a function behind a struct", "lib/try.star", "def |try_builder(");
}

async function mend(code) {
  const original = code.read(TRY);
  await code.goTo(TRY, MIRROR);
  await code.press("Backspace", "Escape");
  await code.hasProblem("a misspelt mirror", /No builder_config ref is called "ci\/Linux Bulder \(dbg\)"/);
  await code.suggests("declared names for a mirror", /ci\/Linux Builder \(dbg\)/);
  await code.screenshot("editor");
  await code.press("Escape");
  await code.quickFix(/Change to/);
  await code.saves("the mended file", async () => code.read(TRY) === original);
  await code.hasTrueProblems("after the fix");
}

async function complete(code) {
  await code.goTo(TRY, 'name = "linux_chromium_compile_dbg_ng",|');
  await code.press("Enter");
  await code.type("prior");
  await code.shows("a keyword through three wrappers", ".suggest-widget.visible", /priority/);
  await code.press("Tab");
  await code.type("40,");
  await code.saves("the keyword in its place in the order", async () =>
    /main_list_view = "try",\n {4}priority = 40,/.test(code.read(TRY)),
  );
  await code.goTo(TRY, "prio|rity = 40");
  await code.hovers("a sentence on a parameter", /priority: int/);
  await code.press("Escape");

  await code.goTo(TRY, "\n|try_.defaults.set(");
  await code.press("Enter", "ArrowUp");
  await code.type("print(xcod");
  await code.shows("a symbol of another file", ".suggest-widget.visible", /xcode/);
  await code.press("Tab");
  await code.saves("its load", async () => /load\("\/\/lib\/builders.star", [^)]*"xcode"\)/.test(code.read(TRY)));

  await code.goTo("generators/sort-consoles.star", "\n|lucicfg.generator(");
  await code.press("Enter", "ArrowUp");
  await code.type("HEADER = milo_pb");
  await code.press("Escape");
  await code.hasProblem("a name that is not loaded", /`milo_pb`/);
  await code.palette(">File: Revert File");
}

async function rename(code) {
  await code.goTo(CI, DECLARED);
  await code.rename("Linux Debug Builder");
  await code.shows(
    "a rename that the project's own check refuses",
    ".monaco-editor-overlaymessage, .notifications-toasts",
    /must have a description_html/,
  );
  await code.press("Escape");
  await code.goTo("notifiers.star", 'name = "cr-fu|chsia"');
  await code.rename("fuchsia-team");
  await code.until("a notifier renamed across files", async () =>
    code.read("subprojects/chromium/ci/chromium.fuchsia.star").includes('"fuchsia-team"'),
  );
  await code.hasTrueProblems("at the end");
}
