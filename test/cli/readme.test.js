// Runs the README's examples, in turn, in a repository with a copy of examples/.
import fs from "node:fs";
import { expect, it } from "vitest";
import { shellIn } from "../support/cases.js";
import { Project } from "../support/project.js";

const README = fs.readFileSync("README.md", "utf8");
const blocksOf = (language) =>
  [...README.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, text]) => text);
const commands = blocksOf("sh")
  .flatMap((block) => block.trim().split("\n"))
  .map((line) => line.replace(/\s+#.*/, ""));

function checkout() {
  const project = new Project();
  fs.cpSync("examples", project.path("examples"), { recursive: true });
  shellIn(project, "commit; git branch origin/main");
  return project;
}

it.each(blocksOf("console"))("prints what it shows for %#", (session) => {
  const project = checkout();
  const typed = session.match(/^\$ .*/gm);
  const script = typed.map((line) => `printf '%s\\n' '${line.replaceAll("'", "'\\''")}'; ${line.slice(2)} || true`);
  shellIn(project, `{ ${script.join("\n")}\n} > ../printed 2>&1`);
  expect(project.read("../printed")).toBe(session);
});

it.each(commands.filter((line) => line.startsWith("lucifmt ")))("passes the example project with `%s`", (command) => {
  // `--watch` never ends by itself.
  const line = command.includes("--watch")
    ? `timeout 60 "$N" "$P" ${command.slice(8)} 2> ../said & until grep -q Watching ../said || ! kill -0 $!; do sleep 0.1; done; kill $!; grep -q "nothing left" ../said`
    : command;
  shellIn(checkout(), `cd examples/project; touch ../said; ${line}`);
});

it("has no other commands than those that CI runs", () => {
  const ci = fs.readFileSync(".ci/run", "utf8") + fs.readFileSync("scripts/install-test/main.ts", "utf8");
  expect(commands.filter((line) => !line.startsWith("lucifmt ") && !ci.includes(line.replace("npm ", "")))).toEqual([]);
});
