"""Each mistake here passes lucicfg's linter, and stops `lucicfg generate`."""

load("//lib/common.star", "builder")

luci.project(name = "teapot", buildbucket = "cr-buildbucket.appspot.com", milo = "luci-milo.appspot.com", swarming = "chromium-swarm.appspot.com")

luci.bucket(name = "ci")

luci.recipe(name = "build", cipd_package = "infra/recipe_bundles/teapot")

builder("linux", execution_timeout = 30)

builder("mac")

builder("mac")

luci.list_view(name = "main", entries = ["linux-rl", "mac-rel"])
