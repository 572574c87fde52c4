// Every address leads to a local repository, and git may use no other protocol than files.
import fs from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { download } from "../../src/run/fetch/download.js";
import { HEAD, SEMANTIC } from "../support/demo.js";
import { Project } from "../support/project.js";

const declare = (name) => `pkg.declare(name = "${name}", lucicfg = "1.46.0")\n`;
const depend = (name, path, revision) =>
  `pkg.depend(name = "${name}", source = pkg.source.googlesource(host = "example", repo = "repo", ref = "refs/heads/main", path = "${path}", revision = "${revision}"))\n`;
const fleet = (name) => `def fleet():\n    luci.builder(name = "${name}", bucket = "ci", executable = "r")\n`;
const FOUND = { status: 1, brief: ["main.star:7 unknown-reference"] };

function commit(server, files) {
  for (const args of [
    ["init", "-q"],
    ["add", "-A"],
    ["commit", "-qm", "change"],
  ])
    server.write(files).git(...args);
  return server.git("rev-parse", "HEAD").trim();
}

/** Line 7 of the project names the builder `mac`, which this revision of its package lacks. */
function served({ hasFilters = true, files = {} } = {}) {
  const server = new Project();
  const revision = commit(server, {
    "star/PACKAGE.star": declare("@barn"),
    "star/fleet.star": fleet("linux"),
    ...files,
  });
  server.git("config", "uploadpack.allowFilter", String(hasFilters));
  server.git("config", "uploadpack.allowAnySHA1InWant", "true");
  const project = new Project({
    "PACKAGE.star": `${declare("@demo")}${depend("@barn", "star", revision)}pkg.entrypoint("main.star")\n`,
    "main.star": `${HEAD}load("@barn//fleet.star", "fleet")\nfleet()\nluci.list_view(name = "v", entries = ["mac"])\n`,
  });
  Object.assign(project.env, {
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: `url.file://${server.path("..")}/.insteadOf`,
    GIT_CONFIG_VALUE_0: "https://example.googlesource.com/",
  });
  const cached = () => fs.readdirSync(`${project.cache}/packages`, { recursive: true });
  return { server, project, revision, cached };
}

afterEach(() => vi.unstubAllEnvs());

it.each([true, false])("fetches the pinned revision once, with filters %s, and then needs no server", (hasFilters) => {
  const { server, project } = served({ hasFilters });
  commit(server, { "star/fleet.star": fleet("mac") });
  expect(project.run(SEMANTIC)).toMatchObject({ status: 0, stdout: expect.stringContaining("--fetch") });
  expect(project.json(["--fetch", ...SEMANTIC])).toMatchObject(FOUND);
  fs.rmSync(server.root, { recursive: true });
  expect([project.json(SEMANTIC), project.json(["--fetch", ...SEMANTIC])]).toMatchObject([FOUND, FOUND]);
});

it("fetches what a package needs in turn, when it generates", () => {
  const { project, revision } = served({
    files: {
      "star/PACKAGE.star": `${declare("@barn")}pkg.depend(name = "@tools", source = pkg.source.local("../tools"))\n`,
      "star/fleet.star": 'load("@tools//fleet.star", _fleet = "fleet")\nfleet = _fleet\n',
      "tools/PACKAGE.star": declare("@tools"),
      "tools/fleet.star": fleet("mac"),
    },
  });
  expect(project.run(["generate", "main.star"]).status).toBe(0);
  expect(JSON.parse(project.read("PACKAGE.lock")).packages.map(({ name, source }) => [name, source?.revision])).toEqual(
    [
      ["@demo", undefined],
      ["@barn", revision],
      ["@tools", revision],
    ],
  );
});

it("takes a checkout for -repo-override, and writes no lock", () => {
  const { server, project } = served();
  server.write({ "star/fleet.star": fleet("mac") });
  const override = `example.googlesource.com/repo/+/refs/heads/main=${server.root}`;
  expect(project.run(["generate", "-repo-override", override, "main.star"]).status).toBe(0);
  expect(project.list()).toEqual(["PACKAGE.star", "generated", "main.star"]);
});

it("lets the lock choose between two revisions, and says so if there is none", () => {
  const { server, project, revision } = served();
  const newer = commit(server, { "star/fleet.star": fleet("mac") });
  const mill = commit(server, { "mill/PACKAGE.star": declare("@mill") + depend("@barn", "star", newer) });
  project.write({ "PACKAGE.star": project.read("PACKAGE.star") + depend("@mill", "mill", mill) });
  expect(project.run(["--fetch", ...SEMANTIC]).stdout).toMatch(/asked for at the revisions .*PACKAGE\.lock/);
  const locked = (chosen) =>
    project.write({ "PACKAGE.lock": JSON.stringify({ packages: [{ name: "@barn", source: { revision: chosen } }] }) });
  expect(locked(newer).json(SEMANTIC)).toMatchObject({ status: 0, brief: [] });
  expect(locked(revision).json(SEMANTIC)).toMatchObject(FOUND);
});

/** A server is a program to git, so a hook for packing can stand in for one that misbehaves. */
const packingWith = (project, script) => {
  project.write({ "../config": `[uploadpack]\npackObjectsHook = "${script} #"\n` });
  project.env.GIT_CONFIG_GLOBAL = project.path("../config");
};

it.each([
  ["is missing", ({ server }) => fs.rmSync(server.root, { recursive: true }), /does not appear to be a git repository/],
  [
    "lacks the revision",
    ({ project, revision }) =>
      project.write({ "PACKAGE.star": project.read("PACKAGE.star").replace(revision, "a".repeat(40)) }),
    /not our ref/,
  ],
  [
    "lacks the package",
    ({ project }) => project.write({ "PACKAGE.star": project.read("PACKAGE.star").replace('"star"', '"moon"') }),
    /no moon\/PACKAGE\.star/,
  ],
  [
    "makes git ask for a password",
    ({ project }) => packingWith(project, "echo url=https://example.invalid | git credential fill"),
    /prompts disabled/,
  ],
  [
    "is given an option for a revision",
    ({ project, revision }) =>
      project.write({ "PACKAGE.star": project.read("PACKAGE.star").replace(revision, "--upload-pack=false") }),
    /not the name of a commit/,
  ],
])("names the package and leaves nothing if the server %s", (_, prepare, cause) => {
  const scene = served();
  fs.mkdirSync(`${scene.project.cache}/packages`, { recursive: true });
  prepare(scene);
  const { status, findings } = scene.project.json(["--fetch", ...SEMANTIC]);
  expect([status, scene.cached()]).toEqual([2, []]);
  expect(findings[0].message).toMatch(new RegExp(`^Cannot fetch \`@barn\`.*${cause.source}`, "s"));
});

it("gives up on a server that says nothing", async () => {
  const { project, revision, cached } = served();
  packingWith(project, "sleep 600");
  for (const [name, value] of Object.entries(project.env)) vi.stubEnv(name, value);
  const source = { host: "example", repo: "repo", ref: "refs/heads/main", path: "star", revision };
  await expect(download(source, { tree: project.root, patienceSeconds: 1 })).rejects.toThrow(
    "said nothing for 1 second",
  );
  expect(cached()).toEqual([]);
});
