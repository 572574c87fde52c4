// Structs and functions that other functions make, as the libraries of large projects do.
import { expect, it } from "vitest";
import { HEAD } from "../support/demo.js";
import { editorOnFolder } from "../support/editor.js";
import { Project } from "../support/project.js";

const LIBRARY = `def _enum(**kwargs):
    return struct(_values = kwargs.values(), **kwargs)

def _defaults(**variables):
    variables = {name: lucicfg.var(default = value) for name, value in variables.items()}

    def set(**kwargs):
        for name, value in kwargs.items():
            variables[name].set(value)

    return struct(set = set, **variables)

def _conditional(rule):
    def call(enabled = True, **kwargs):
        return rule(**kwargs) if enabled else None

    return call

config = _enum(
    RELEASE = "Release",
    DEBUG = "Debug",
)
ci = _defaults(
    pool = None,
    cores = 8,
)
try_ = _defaults(shards = 1)
maybe = struct(**{name: _conditional(getattr(luci, name)) for name in ("bucket", "list_view")})
`;
const MAIN = `${HEAD}load("//lib.star", "ci", "config", "maybe")
ci.set(pool = config.RELEASE, )
maybe.bucket(name = "try")
maybe.list_view(name = "v", enabled = False, )
`;

it("knows their fields and keywords", async () => {
  const editor = await editorOnFolder(new Project({ "lib.star": LIBRARY, "main.star": MAIN }));
  const ask = (method, piece, params) => editor.askAt(method, "main.star", piece, params);
  const labels = async (piece) => (await ask("completion", piece)).items.map(({ label }) => label);

  expect(await labels("config.|RELEASE")).toEqual(["RELEASE", "DEBUG", "_values"]);
  expect(editor.places(await ask("definition", "REL|EASE"))).toEqual(["lib.star:20"]);
  const renamed = editor.after(await ask("rename", "REL|EASE", { newName: "FAST" }));
  expect(renamed).toEqual({
    "lib.star": LIBRARY.replace("RELEASE", "FAST"),
    "main.star": MAIN.replace("RELEASE", "FAST"),
  });

  const ofSetter = await labels("RELEASE, |)");
  expect([ofSetter[0], ofSetter.includes("shards")]).toEqual(["cores", false]);
  expect(editor.places(await ask("definition", "po|ol"))).toEqual(["lib.star:24"]);
  await editor.type("main.star", `${MAIN}def never_called():\n    ci.set(cores = 2)\n`);
  await expect(editor.askAt("rename", "lib.star", "co|res = 8", { newName: "cpus" })).rejects.toThrow(/main.star:10/);

  // The only rule that this code was seen to call is `luci.bucket`, but that was in another closure.
  const ofWrapper = await labels("False, |)");
  expect([ofWrapper.includes("favicon"), ofWrapper.includes("shadows")]).toEqual([true, false]);
  expect(JSON.stringify(await ask("hover", "maybe.list|_view"))).toContain("enabled = True");
});
