// flutter/infra's `config` at a828c1db3148.
const COCOON = "cocoon_config.star";
const COMMON = "lib/common.star";

export async function flutter(code) {
  // It passes an argument that lucicfg has removed.
  await code.shows("a warning in the status bar", ".statusbar", /lucifmt: not evaluated whole/);
  await code.hasTrueProblems("at the start");

  await code.palette("#Mac device_doctor", "Mac device_doctor");
  await code.isAt("a builder behind a closure, inside a function", COCOON, 'name = "|Mac device_doctor');
  await code.goTo(COCOON, 'recipe = "cocoon/co|coon"');
  await code.press("F12");
  await code.isAt("a recipe that a loop declares", COCOON, "|recipe_names = [");
  await code.goTo(COCOON, "add_|cq = True");
  await code.press("F12");
  await code.isAt("a keyword through a closure", COMMON, 'kwargs.get("|add_cq")');

  await code.goTo(COCOON, 'name = "Linux device_doctor|');
  await code.press("End", "Enter");
  await code.suggests("the keywords of a closure", /\bbucket\b|\bos\b/);
  await code.press("Escape");
  await code.palette(">File: Revert File");

  await code.goTo(COMMON, "  branch_na|me,");
  await code.rename("suffix");
  await code.until(
    "a wrapper's parameter renamed across files",
    async () => !/branch_name/.test(code.read(COMMON) + code.read("framework_config.star")),
  );

  code.write(
    "fields.star",
    '"""Fields."""\n\nload("@stdlib//internal/luci/proto.star", "milo_pb")\n\nHEADER = milo_pb.Header()\n',
  );
  code.write("main.star", `${code.read("main.star")}\nexec("//fields.star")\n\nprint(repos.FLUTTER, accounts)\n`);
  await code.hasTrueProblems("after a change on disk");
  await code.goTo("fields.star", "Header(|)");
  await code.suggests("the fields of a message", /console_groups/);
  await code.press("Escape");
  await code.type("title = sorte");
  await code.shows("a function", ".suggest-widget.visible", /sorted/);
  await code.press("Tab");
  await code.shows("signature help that opens with the call", ".parameter-hints-widget", /sorted\(iterable/);
  await code.press("Escape");
  await code.palette(">File: Revert File");

  await code.goTo("main.star", "FLUTTER, accou|nts)");
  await code.quickFix(/Load `accounts`/);
  await code.saves("the missing load", async () =>
    code.read("main.star").includes('load("//lib/accounts.star", "accounts")'),
  );

  await code.goTo(COCOON, "|def _setup");
  await code.palette(">File: Reveal Active File in Explorer View");
  await code.press("F2");
  await code.page.locator(".explorer-folders-view input").fill("cocoon.star");
  await code.press("Enter");
  await code.page.locator(".monaco-dialog-box .monaco-button", { hasText: "OK" }).click();
  await code.until("the load of a file that is renamed", async () => {
    await code.palette(">File: Save All Files");
    return code.read("main.star").includes('load("//cocoon.star"');
  });
}
