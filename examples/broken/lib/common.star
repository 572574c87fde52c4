"""Wrappers."""

def builder(os, **kwargs):
    luci.builder(name = os + "-rel", bucket = "ci", executable = "build", dimensions = {"os": os.capitalize()}, **kwargs)
