"""Broken on purpose: it passes `lucicfg lint`, but could never be deployed."""

pkg.declare(name = "@broken", lucicfg = "1.45.0")

pkg.entrypoint("main.star")
