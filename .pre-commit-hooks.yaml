- id: lucifmt
  name: lucifmt
  description: Formats Starlark files, applies safe fixes, regenerates, and reports what remains.
  entry: lucifmt --fix --checks +validate
  language: node
  files: \.star$
  require_serial: true
- id: lucifmt-check
  name: lucifmt --check
  description: Reports findings in Starlark files and stale generated files, and changes nothing.
  entry: lucifmt --check --checks +validate
  language: node
  files: \.star$
  require_serial: true
