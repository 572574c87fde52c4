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
  await regenerate(code);
  await navigate(code);
  await navigateWhatIsOff(code);
  await mend(code);
  await complete(code);
  await rename(code);
}

async function regenerate(code) {
  await code.palette(">lucifmt: Regenerate");
  await code.shows("fresh files in the status bar", STATUS, /lucifmt: 212 builders(?!,)/);
  await code.goTo(CI, 'name = "Linux Builder",|');
  await code.palette(">lucifmt: Show what this declaration generates");
  const beside = '.monaco-editor[data-uri^="lucifmt:"] .view-lines';
  await code.shows("what a builder generates", beside, /generated\/builders\/ci\/Linux Builder/);
  await code.goTo(CI, 'name = "Linux Builder",|');
  await code.page.keyboard.insertText(' properties = {"$added": 1},');
  await code.shows("an edit that is not saved, there", beside, /\$added/);
  await code.shows("stale files in the status bar", STATUS, /212 builders, 1 stale file/);
  await code.press("Escape");
  await code.screenshot("generated");
  await code.palette(">lucifmt: Show what my change does");
  await code.shows("what the change does", beside, /since HEAD: .*changed/);
  await code.screenshot("changes");
  await code.palette(">File: Revert File");
  await code.palette(">View: Close Editors in Other Groups");
}

async function navigateWhatIsOff(code) {
  await code.press("F1");
  await code.page.locator(".quick-input-box input").fill("#Linux Builder");
  await code.shows("an exact name first", ".quick-input-list .monaco-list-row >> nth=0", /^Linux Builder\s*ci /);
  await code.press("Enter");
  await code.isAt("that builder", CI, 'name = "|Linux Builder"');
  await code.press("Shift+F12");
  await code.shows("references where nothing runs", ".peekview-widget", /References \(14\)/);
  await code.press("Escape");
  await code.goTo("subprojects/chromium/gpu.try.star", '"ci/GPU FYI Linux Bui|lder"');
  await code.press("F12");
  await code.isAt(
    "a builder that is switched off",
    "subprojects/chromium/ci/chromium.gpu.fyi.star",
    'name = "|GPU FYI Linux Builder"',
  );
  await code.goTo(CI, "    o|s = os.LINUX_DEFAULT");
  await code.press("F12");
  await code.isAt("an inherited default", "lib/builders.star", "    |os = None,\n    pool");
}

async function navigate(code) {
  await code.palette("#linux_chromium_compile_dbg_ng", "linux_chromium_compile_dbg_ng");
  await code.isAt("a builder found by its name", TRY, 'name = "|linux_chromium_compile_dbg_ng"');
  await code.shows("its name in the breadcrumbs", ".monaco-breadcrumbs", /try\/linux_chromium_compile_dbg_ng/);
  await code.goTo(TRY, MIRROR);
  await code.press("F12");
  await code.isAt("the declaration of a mirror", CI, DECLARED);
  await code.goTo(CI, DECLARED);
  await code.hovers("what a builder gets from defaults", /service_account = "chromium-ci-builder@/);
  await code.screenshot("hover");
  await code.press("Escape", "Shift+F12");
  await code.shows("its mirrors and testers as references", ".peekview-widget", /References \(\d+\)/);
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
  await code.shows("the strings to confirm", ".bulk-edit-panel", /description_exceptions\.star/);
  await code.screenshot("rename");
  await code.page
    .locator(".bulk-edit-panel .monaco-list-row", { hasText: "description_exceptions.star" })
    .locator("input")
    .check();
  await code.page.locator(".bulk-edit-panel .monaco-button", { hasText: "Apply" }).click();
  await code.until("a builder renamed in a list of exemptions too", async () => {
    await code.palette(">File: Save All Files");
    return code.read("lib/description_exceptions.star").includes('"Linux Debug Builder"');
  });
  await code.palette(">View: Focus Problems");
  await code.goTo("notifiers.star", 'name = "cr-fu|chsia"');
  await code.rename("fuchsia-team");
  await code.until("a notifier renamed across files", async () =>
    code.read("subprojects/chromium/ci/chromium.fuchsia.star").includes('"fuchsia-team"'),
  );
  await code.hasTrueProblems("at the end");
}
