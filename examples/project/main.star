#!/usr/bin/env lucicfg

"""Declares the project, and runs the files that define its builders."""

luci.project(
    name = "teapot",
    acls = [
        acl.entry(
            [acl.BUILDBUCKET_READER, acl.LOGDOG_READER, acl.PROJECT_CONFIGS_READER, acl.SCHEDULER_READER],
            groups = "all",
        ),
        acl.entry(acl.LOGDOG_WRITER, groups = "teapot-log-writers"),
    ],
    buildbucket = "cr-buildbucket.appspot.com",
    logdog = "luci-logdog.appspot.com",
    milo = "luci-milo.appspot.com",
    scheduler = "luci-scheduler.appspot.com",
    swarming = "chromium-swarm.appspot.com",
)

luci.logdog(gs_bucket = "teapot-logs")

luci.recipe(
    name = "build",
    cipd_package = "infra/recipe_bundles/teapot",
    cipd_version = "refs/heads/main",
)

exec("//buckets/ci.star")
exec("//buckets/try.star")
