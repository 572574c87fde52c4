- id: lucifmt
  name: lucifmt
  description: Formats Starlark files, applies safe fixes, and reports what remains.
  entry: lucifmt --fix
  language: node
  files: \.star$
  require_serial: true
- id: lucifmt-check
  name: lucifmt --check
  description: Reports findings in Starlark files, and changes nothing.
  entry: lucifmt --check
  language: node
  files: \.star$
  require_serial: true
