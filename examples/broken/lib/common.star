"""Shared values."""

REPO = "https://teapot.googlesource.com/teapot"
