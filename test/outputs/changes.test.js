import { expect, it } from "vitest";
import { builder, Demo, EMIT, saying } from "../support/generating.js";

const SHOW = ["--show-changes", "--since", "HEAD"];

/** What is printed for one edit to a committed project. */
function shown(lines, old, text, ...flags) {
  const { status, stdout } = new Demo(...lines)
    .commit()
    .edit(old, text)
    .run([...SHOW, ...flags]);
  expect(status).toBe(0);
  return stdout;
}

const MANY = [`[${builder("x").replace('"x"', '"b%d" % i')} for i in range(300)]`];

it("tells equal changes once", () => {
  expect(shown(MANY, /Oak-22/g, "Oak-24")).toMatchInlineSnapshot(`
    "~ 301 builders (generated/b.example.com.cfg): ci/b0, ci/b1, ci/b10 and 298 more
        ~ dimensions: "os:Oak-22" -> "os:Oak-24"

    "
  `);
});

it("narrows to the things that are named, and lists them all", () => {
  expect(shown(MANY, /Oak-22/g, "Oak-24", "--name", "*b29*")).toMatchInlineSnapshot(`
    "~ 11 builders (generated/b.example.com.cfg):
      | ci/b29
      | ci/b290
      | ci/b291
      | ci/b292
      | ci/b293
      | ci/b294
      | ci/b295
      | ci/b296
      | ci/b297
      | ci/b298
      | ci/b299
        ~ dimensions: "os:Oak-22" -> "os:Oak-24"

    "
  `);
});

it("shows a new thing with its values and its place", () => {
  const binding = 'luci.binding(realm = "ci", roles = "role/buildbucket.triggerer", groups = "pickers")';
  expect(shown([], /$/, `${builder("mac")}\n${binding}\n`)).toMatchInlineSnapshot(`
    "+ builder ci/mac (generated/b.example.com.cfg, declared at main.star:8)
        swarming_host: "s.example.com"
        dimensions: ["os:Oak-22", "pool:p"]
        recipe: {"name": "r", "cipd_package": "a/b", "cipd_version": "refs/heads/main"}

    + binding role/buildbucket.triggerer in ci (generated/realms.cfg, declared at main.star:9)
        principals: ["group:pickers"]

    "
  `);
});

it("sees order, text, a path in properties and the work of a generator", () => {
  const lines = [
    builder("mac", ', properties = {"a": {"long": "x" * 500, "shards": 4}}'),
    'luci.list_view(name = "v", entries = ["linux", "mac"])',
    EMIT,
    'def tweak(ctx):\n    ctx.output["b.example.com.cfg"].buckets[0].swarming.builders[0].priority = 30',
    "lucicfg.generator(tweak)",
  ];
  const edits = { ": 4": ": 16", '"linux", "mac"': '"mac", "linux"', two: "three", "= 30": "= 200" };
  expect(shown(lines, new RegExp(Object.keys(edits).join("|"), "g"), (old) => edits[old])).toMatchInlineSnapshot(`
    "~ builder ci/linux (generated/b.example.com.cfg)
        ~ priority: 30 -> 200

    ~ builder ci/mac (generated/b.example.com.cfg)
        ~ recipe.properties_j.a.shards: 4 -> 16

    ~ view v (generated/m.example.com.cfg)
        > position of builders["buildbucket/luci.demo.ci/linux"]: 1 -> 2

    ~ file generated/notes/a.txt
        @@ -1,2 +1,2 @@
         one
        -two
        +three

    "
  `);
});

it("compares two commits, and gives JSON ungrouped", () => {
  const demo = new Demo(builder("mac"))
    .commit()
    .edit(/Oak-22/g, "Oak-24")
    .commit()
    .edit(/Oak-24/g, "Oak-26");
  const { stdout } = demo.run(["--show-changes", "--since", "HEAD~1..HEAD", "--output-format", "json"]);
  expect(JSON.parse(stdout).changes).toMatchInlineSnapshot(`
    [
      {
        "after": "os:Oak-24",
        "before": "os:Oak-22",
        "field": "dimensions",
        "file": "generated/b.example.com.cfg",
        "item": "builder ci/linux",
      },
      {
        "after": "os:Oak-24",
        "before": "os:Oak-22",
        "field": "dimensions",
        "file": "generated/b.example.com.cfg",
        "item": "builder ci/mac",
      },
    ]
  `);
});

it("says that nothing has changed only if it knows", () => {
  const demo = new Demo().commit().edit('"Oak-22"', '"Oak-" + "22"');
  expect(demo.say(...SHOW)).toEqual(saying(0, /no change/i));
  const { status, text } = demo.edit(/$/, "__native__.something_new()\n").say(...SHOW);
  expect([status, /no change/i.test(text), text.includes("__native__")]).toEqual([1, false, true]);
});

it("keeps users' text from driving the terminal", () => {
  expect(shown([EMIT], "two", "\\x1b[2J")).not.toContain("\x1b");
});

it("is pointed to by the list of declarations, when no declaration has changed", () => {
  const demo = new Demo(EMIT).commit().edit("two", "three");
  expect(demo.say("--show-declarations", "--since", "HEAD")).toEqual(saying(0, /--show-changes/));
});

it.each([
  [
    ["--rule", "builder"],
    ["ci/linux", "ci/mac"],
  ],
  [
    ["--where", "dimensions.os=Oak-*"],
    ["ci/linux", "ci/mac"],
  ],
  [["--rule", "builder", "--where", "priority=30"], ["ci/mac"]],
  [["--rule", "bucket", "--where", "priority=30"], []],
])("lists the declarations for %j", (flags, names) => {
  const { stdout } = new Demo(builder("mac", ", priority = 30")).run([
    "--show-declarations",
    ...flags,
    "--output-format",
    "json",
  ]);
  expect(JSON.parse(stdout).declarations.map(({ name }) => name)).toEqual(names);
});
