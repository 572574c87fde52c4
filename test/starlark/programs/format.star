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
# finds line 1 format-mismatch: `{cpu}` needs a keyword argument `cpu`.

# === fails: mixed numbering
"{}-{0}".format("a")
# finds line 1 format-mismatch: The string mixes `{}` with numbered fields. Use one kind.

# === fails: spec
"{:>5}".format("a")
# finds line 1 format-mismatch: Starlark has no format specifications such as the one in `{:>5}`. Remove it.

# === fails: lone brace
"{}}".format("a")
# finds line 1 format-mismatch: A `}` has no partner. Write `}}` for the brace itself.
