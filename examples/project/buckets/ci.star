"""Builders that run after each commit."""

load("//lib/builders.star", "PLATFORMS", "REPO", "builder")

luci.bucket(name = "ci")

luci.gitiles_poller(
    name = "main",
    bucket = "ci",
    refs = ["refs/heads/main"],
    repo = REPO,
    schedule = "with 1m interval",
)

luci.console_view(
    name = "main",
    entries = [builder("ci", platform, triggered_by = ["main"]) for platform in PLATFORMS],
    repo = REPO,
)
