# === automatic
"{}/{}/{}/{}".format("a", 1, None, ["b", 2.0])  # => "a/1/None/[\"b\", 2.0]"

# === numbered
"{1}{0}{1}".format("a", "b")  # => "bab"
"{00}{10}".format(*range(11))  # => "010"

# === named
"{os}-{}-{os}".format(64, os = "win")  # => "win-64-win"
"{a-b}".format(**{"a-b": 1})  # => "1"

# === conversions
"{0!r} {0!s} {x!r} {1!r:} {1:}".format("é\n", 2, x = ("t",))  # => "\"é\\n\" é\n (\"t\",) 2 2"

# === fails: missing name
"{os}-{cpu}".format(os = "mac")

# === fails: mixed numbering
"{}-{0}".format("a")

# === fails: spec
"{:>5}".format("a")

# === fails: lone brace
"{}}".format("a")
