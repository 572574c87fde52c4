// One window of VS Code, as a user works it: by keys, the palette, and what is on the screen.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { LUCIFMT, writeFile } from "../../../scripts/reference.js";

const LISTED = ".quick-input-list .monaco-list-row";

export class Workbench {
  constructor(page, root, env) {
    Object.assign(this, { page, root, env });
  }

  async start(address) {
    await this.until("the workbench", () => this.page.goto(`http://${address}/?folder=${this.root}`));
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    await this.palette(">View: Focus Problems");
  }

  read(name) {
    return fs.readFileSync(path.join(this.root, name), "utf8");
  }

  write(name, text) {
    writeFile(path.join(this.root, name), text);
  }

  screenshot(name) {
    return this.page.screenshot({ path: `${this.root}-${name}.png` });
  }

  async until(what, holds) {
    for (const deadline = Date.now() + 60_000; !(await holds().catch(() => false)); await setTimeout(300))
      if (Date.now() > deadline) throw new Error(`Never saw: ${what}`);
    console.log(`ok  ${what}`);
  }

  async textOf(selector) {
    return (await this.page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
  }

  shows(what, selector, pattern) {
    return this.until(what, async () => pattern.test(await this.textOf(selector)));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: 40 });
  }

  async palette(typed, row = typed.slice(1)) {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(typed);
    await this.choose(row);
  }

  choose(row) {
    return this.page.locator(LISTED, { hasText: row }).first().click();
  }

  /** The line and column of the `|` in a piece of a saved file. */
  placeOf(name, piece) {
    const at = this.read(name).indexOf(piece.replace("|", ""));
    assert.ok(at >= 0, `${name} lacks ${piece}`);
    const lines = this.read(name)
      .slice(0, at + piece.indexOf("|"))
      .split("\n");
    return { line: lines.length, column: lines.at(-1).length + 1 };
  }

  async goTo(name, piece) {
    const { line, column } = this.placeOf(name, piece);
    await this.palette(`${path.join(this.root, name)}:${line}:${column}`, path.basename(name));
    await this.isAt(`${name}, line ${line}`, name, piece);
  }

  /** Waits for the cursor to be on the line of a piece of a file. */
  isAt(what, name, piece) {
    return this.until(what, async () => {
      const isFocused = await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).isVisible();
      return (
        isFocused &&
        (await this.textOf("#status\\.editor\\.selection")).includes(`Ln ${this.placeOf(name, piece).line},`)
      );
    });
  }

  async hovers(what, pattern) {
    await this.press("Control+k", "Control+i");
    await this.shows(what, ".monaco-hover", pattern);
  }

  async suggests(what, pattern) {
    await this.press("Control+Space");
    await this.shows(what, ".suggest-widget.visible", pattern);
  }

  async rename(newName) {
    await this.press("F2");
    await this.page.locator(".rename-box input").fill(newName);
    await this.press("Enter");
  }

  /** The first Ctrl+S after a start may send no request to format. */
  saves(what, holds) {
    return this.until(what, async () => {
      await this.press("Control+s");
      await setTimeout(700);
      return holds();
    });
  }

  async quickFix(title) {
    await this.press("Control+.");
    await this.shows(`the first quick fix, ${title}`, ".action-widget .monaco-list-row.action >> nth=0", title);
    await this.press("Enter");
  }

  async runTask(mode) {
    await this.palette(">Tasks: Run Task");
    await this.choose("Show All Tasks");
    await this.choose(`lucifmt: ${mode}`);
  }

  hasProblem(what, pattern) {
    const rows = this.page.locator(".markers-panel .monaco-list-row");
    return this.until(what, async () =>
      pattern.test(await rows.evaluateAll((all) => all.map((row) => row.ariaLabel).join("\n"))),
    );
  }

  /** Waits for the Problems panel to count as many errors and warnings as the command line finds in the saved files. */
  hasTrueProblems(when) {
    const args = [LUCIFMT, "--no-cache", "--output-format", "json"];
    const { findings } = JSON.parse(
      spawnSync(process.execPath, args, { cwd: this.root, env: this.env, maxBuffer: Infinity }).stdout,
    );
    const errors = findings.filter(({ actionable }) => actionable).length;
    const warnings = findings.length - errors;
    return this.until(`${errors} errors and ${warnings} warnings ${when}, as on the command line`, async () => {
      const label = await this.page.locator("#status\\.problems").getAttribute("aria-label");
      const count = (word) => Number(new RegExp(`${word}: (\\d+)`).exec(label)?.[1] ?? 0);
      return count("Errors") === errors && count("Warnings") === warnings;
    });
  }
}
