"""Each statement has a mistake that lucicfg's linter does not see."""

load("//lib/comon.star", "REPO")

luci.bulider(name = "linux", bucket = "ci", executable = "build")

luci.cq_group(
    name = "Main CQ",
    watch = cq.refset(REPO, refs = ["refs/heads/*"]),
    allow_submit_with_open_deps = true,
)
