"""What the builders of all buckets have in common."""

REPO = "https://teapot.googlesource.com/teapot"

# keep sorted
PLATFORMS = [
    "linux",
    "mac",
    "windows",
]

_SYSTEMS = {
    "linux": "Ubuntu-24.04",
    "mac": "Mac-15",
    "windows": "Windows-11",
}

def builder(bucket, platform, **kwargs):
    """Defines the builder of one platform.

    Args:
      bucket: "ci" or "try".
      platform: one of PLATFORMS.
      **kwargs: passed on to luci.builder.

    Returns:
      The builder's full name, such as "ci/linux".
    """
    if platform not in _SYSTEMS:
        fail("unknown platform %r" % platform)
    luci.builder(
        name = platform,
        bucket = bucket,
        executable = "build",
        dimensions = {"os": _SYSTEMS[platform], "pool": "luci.teapot." + bucket},
        caches = [swarming.cache("compiler")],
        execution_timeout = 90 * time.minute,
        **kwargs
    )
    return "{}/{}".format(bucket, platform)
