// The parts of small projects, for tests of the command line and the editor.
import { ENTRY } from "./cases.js";

/** Four lines. */
export const HEAD = `${ENTRY}luci.project(name = "demo", buildbucket = "b.example.com", swarming = "s.example.com", milo = "m.example.com")\nluci.bucket(name = "ci")\nluci.recipe(name = "r", cipd_package = "a/b")\n`;
export const PACKAGE = 'pkg.declare(name = "@demo", lucicfg = "1.45.0")\npkg.entrypoint("main.star")\n';
export const FAR = `${PACKAGE}pkg.depend(name = "@far", source = pkg.source.googlesource(host = "h", repo = "r", ref = "refs/heads/main", path = ".", revision = "${"a".repeat(40)}"))\n`;
export const JOB =
  'def job(name, **kwargs):\n    luci.builder(name = name, bucket = "ci", executable = "r", **kwargs)\n';
export const jobs = (...calls) => `load("//lib.star", "job")\n${calls.map((call) => `job(${call})\n`).join("")}`;
export const VIEW = 'luci.list_view(name = "v", entries = ["nobody"])\n';
export const BLIND = {
  "PACKAGE.star": FAR,
  "main.star": `${HEAD}load("@far//x.star", "x")\nx()\nexec("//v.star")\n`,
  "v.star": VIEW,
};
export const TWO = { "lib.star": JOB, "main.star": HEAD + jobs('"linux", priority = 30', '"mac"') };
export const SEMANTIC = ["--checks", "none,+semantic"];
export const JSON_OUT = ["--output-format", "json"];
