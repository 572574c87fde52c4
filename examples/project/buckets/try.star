"""Builders that a change has to pass before it is submitted."""

load("//lib/builders.star", "PLATFORMS", "REPO", "builder")

luci.bucket(
    name = "try",
    acls = [acl.entry(acl.BUILDBUCKET_TRIGGERER, groups = "teapot-tryjob-access")],
)

luci.cq_group(
    name = "main",
    acls = [acl.entry(acl.CQ_COMMITTER, groups = "teapot-committers")],
    verifiers = [builder("try", platform) for platform in PLATFORMS],
    watch = cq.refset(REPO, refs = ["refs/heads/.+"]),
)
