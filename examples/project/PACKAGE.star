"""The CI configuration of Teapot, an imaginary project."""

pkg.declare(name = "@teapot", lucicfg = "1.45.0")

pkg.entrypoint("main.star")

pkg.options.lint_checks(["default", "+load-on-top", "+uninitialized"])
