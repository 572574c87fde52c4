// Remote packages, read from lucicfg's cache. Line 7 of the project names a builder that the package does not declare.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import AdmZip from "adm-zip";
import { expect, it } from "vitest";
import { shellIn } from "../support/cases.js";
import { HEAD, SEMANTIC } from "../support/demo.js";
import { editorOn } from "../support/editor.js";
import { Project } from "../support/project.js";

const REVISION = "0a1b".repeat(10);
const hash = (text) => createHash("sha256").update(text).digest("base64url");
const REPOSITORY = hash("https://example.googlesource.com/barn");
const zipOf = (directory, revision = REVISION) =>
  `../cache/remote_gitiles/${REPOSITORY}/${hash(directory)}@${revision}.zip`;

const declare = (name) => `pkg.declare(name = "${name}", lucicfg = "1.46.0")\n`;
const definition = (revision) =>
  `${declare("@demo")}pkg.entrypoint("main.star")\npkg.depend(name = "@barn", source = pkg.source.googlesource(host = "example", repo = "barn", ref = "refs/heads/main", path = "star", revision = "${revision}"))\n`;
const FLEET = 'def fleet():\n    luci.builder(name = "linux", bucket = "ci", executable = "r")\n';
const BARN = { "star/PACKAGE.star": declare("@barn"), "star/fleet.star": FLEET };
const under = (directory, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${directory}/${name}`, text]));

const FOUND = ["main.star:7 unknown-reference"];
const BLIND = ["main.star:5 incomplete-evaluation?"];

function zip(files) {
  const archive = new AdmZip();
  // The library would tidy a name as it is added.
  Object.entries(files).forEach(
    ([name, text], index) => (archive.addFile(`${index}`, Buffer.from(text)).entryName = name),
  );
  return archive.toBuffer();
}

function orchard(files = {}) {
  const project = new Project({
    "PACKAGE.star": definition(REVISION),
    "main.star": `${HEAD}load("@barn//fleet.star", "fleet")\nfleet()\nluci.list_view(name = "v", entries = ["linux", "mac"])\n`,
    ...files,
  });
  project.env.LUCICFG_CACHE_DIR = project.path("../cache");
  return Object.assign(project, { check: () => project.json([...SEMANTIC, "main.star"]).brief });
}

it("notices a zip that comes and goes, and uses only the revision of PACKAGE.star", () => {
  const project = orchard();
  expect(project.check()).toEqual(BLIND);
  expect(project.write({ [zipOf("star")]: zip(BARN) }).check()).toEqual(FOUND);
  expect(project.write({ "PACKAGE.star": definition("c2d3".repeat(10)) }).check()).toEqual(BLIND);
  fs.rmSync(project.write({ "PACKAGE.star": definition(REVISION) }).path(zipOf("star")));
  expect(project.check()).toEqual(BLIND);
});

it("follows a remote package's local dependency into its own zip", () => {
  const barn = {
    "star/PACKAGE.star": `${declare("@barn")}pkg.depend(name = "@tools", source = pkg.source.local("../tools"))\n`,
    "star/fleet.star": 'load("@tools//fleet.star", _fleet = "fleet")\nfleet = _fleet\n',
  };
  const project = orchard({ [zipOf("star")]: zip(barn) });
  expect(project.check()).toEqual(BLIND);
  project.write({ [zipOf("tools")]: zip({ "tools/PACKAGE.star": declare("@tools"), "tools/fleet.star": FLEET }) });
  expect(project.check()).toEqual(FOUND);
});

it.each([0, 150])("says that a zip of %d bytes is damaged", (size) => {
  const { status, stdout } = orchard({ [zipOf("star")]: zip(BARN).subarray(0, size) }).run(SEMANTIC);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/warning.*damaged archive.*\.zip/)]);
});

it("takes neither a revision nor the name of an entry for a path", () => {
  const smuggled = { ...BARN, "star/x/../fleet.star": 'def fleet():\n    fail("smuggled")\n' };
  expect(orchard({ [zipOf("star")]: zip(smuggled) }).check()).toEqual(FOUND);
  const revision = "x/../../../../other";
  expect(
    orchard({
      "PACKAGE.star": definition(revision),
      "../other.zip": zip(BARN),
      "../cache/other.zip": zip(BARN),
    }).check(),
  ).toEqual(BLIND);
});

it("reads a partial clone, and never fetches what it lacks", () => {
  const project = orchard(under("../barn", BARN));
  const clone = `git --git-dir ../cache/remote_git/${REPOSITORY}`;
  const fetchBlob = (name) =>
    `${clone} -c fetch.negotiationAlgorithm=noop fetch -q --no-tags origin $(git -C ../barn rev-parse HEAD:star/${name})`;
  shellIn(
    project,
    `(cd ../barn; commit; git config uploadpack.allowFilter true; git config uploadpack.allowAnySHA1InWant true)
    mkdir -p ../cache/remote_git; ${clone} init -q --bare; ${clone} config remote.origin.url "file://$PWD/../barn"
    ${clone} config remote.origin.promisor true; ${clone} config remote.origin.partialclonefilter blob:none
    ${clone} fetch -q --depth 1 origin $(git -C ../barn rev-parse HEAD); ${fetchBlob("PACKAGE.star")}`,
  );
  project.write({ "PACKAGE.star": definition(project.git("-C", "../barn", "rev-parse", "HEAD").trim()) });
  const stored = () => fs.readdirSync(project.path("../cache"), { recursive: true });
  const before = stored();
  expect([project.check(), stored()]).toEqual([BLIND, before]);
  shellIn(project, fetchBlob("fleet.star"));
  expect(project.check()).toEqual(FOUND);
});

it("takes a directory from the setting only inside the repository, and from the flag anywhere", () => {
  const project = orchard({ ...under("vendor", BARN), ...under("../outside", BARN) });
  expect(project.json([...SEMANTIC, "--package", "@barn=../outside/star", "main.star"]).brief).toEqual(FOUND);
  expect(project.write({ ".lucifmt.json": '{"packages": {"@barn": "vendor/star"}}' }).check()).toEqual(FOUND);
  expect(project.write({ ".lucifmt.json": '{"packages": {"@barn": "../outside/star"}}' }).check()).toEqual([
    ".lucifmt.json:1 config",
  ]);
});

const REFUSING = { ...BARN, "star/fleet.star": 'def fleet():\n    fail("no")\n' };

it("reports a place in a zip by its path in the repository", () => {
  const { findings } = orchard({ [zipOf("star")]: zip(REFUSING) }).json(SEMANTIC);
  expect(findings).toMatchObject([
    { path: "main.star", related: [{ path: "<lucicfg's cache>/star/fleet.star", start: { line: 2 } }] },
  ]);
});

it("leads an editor into a zip through a copy, for a definition and for the calls behind a finding", async () => {
  const project = orchard({ [zipOf("star")]: zip(REFUSING) });
  const editor = await editorOn(project, {
    capabilities: { textDocument: { publishDiagnostics: { relatedInformation: true } } },
  });
  await editor.type("main.star", project.read("main.star"));
  const related = () => editor.published("main.star")?.flatMap((each) => each.relatedInformation ?? []);
  await expect.poll(related, { timeout: 30_000 }).toHaveLength(1);
  const { uri } = related()[0].location;
  expect(fs.readFileSync(fileURLToPath(uri), "utf8")).toBe(REFUSING["star/fleet.star"]);
  expect(await editor.askAt("definition", "main.star", "\nfl|eet()")).toMatchObject([{ uri }]);
});
