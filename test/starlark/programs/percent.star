# === s and r
"%s %r %s %r %s" % ("a", "a", ["b"], None, (1, "c"))  # => "a \"a\" [\"b\"] None (1, \"c\")"

# === single operand
"%s" % "a"  # => "a"
"%s" % [1, 2]  # => "[1, 2]"
"%s" % None  # => "None"
"%s" % ((1, 2),)  # => "(1, 2)"
"%s" % (3,)  # => "3"
"%s" % {"k": 1}  # => "{\"k\": 1}"

# === hex and octal
"%x %X %o %x %o %x" % (255, 255, 8, -255, -8, 1 << 68)  # => "ff FF 10 -ff -10 100000000000000000"

# === e
"%e %e %E %e %e" % (1234.5678, 0.0, 0.00012, 5, 1e100)  # => "1.234568e+03 0.000000e+00 1.200000E-04 5.000000e+00 1.000000e+100"

# === f
"%f %f %f %f %f" % (1.5, -0.0, 3, 0.0000004, 2 / 3)  # => "1.500000 -0.000000 3.000000 0.000000 0.666667"

# === f large
"%f %f" % (1e21, 1.5e25)  # => "1000000000000000000000.000000 15000000000000000285212672.000000"

# === f rounds half to even
"%f %f %e" % (0.0078125, 0.0234375, 1048576.5)  # => "0.007812 0.023438 1.048576e+06"

# === g
"%g %g %g %g %g %G" % (1.0, 0.00001, 1234567.0, 0.1 + 0.2, 12, 1e-10)  # => "1.0 1e-05 1.234567e+06 0.30000000000000004 12.0 1E-10"

# === c
"%c%c%c%c" % (65, "é", 0x1F680, 233)  # => "Aé🚀é"

# === literal percent
"%d%%" % 50  # => "50%"
"%%s" % ()  # => "%s"
"%%%s%%" % "a"  # => "%a%"
"plain" % ()  # => "plain"

# === named
"%(os)s-%(bits)d-%(os)r" % {"os": "win", "bits": 64, "unused": 0}  # => "win-64-\"win\""

# === fails: too few
"%s/%s" % ("ci",)
# finds line 1 format-mismatch: The string takes 2 values but gets 1.

# === fails: d of string
"%d" % str(3)
# finds line 1 evaluation-error: The value for `%d` must be a number, not a string.

# === fails: d of bool
"%d" % (1 < 2)
# finds line 1 evaluation-error: The value for `%d` must be a number, not a bool.

# === fails: precision
"%.2f" % 1.5
# finds line 1 format-mismatch: `%.` is no conversion; Starlark has no flags, widths or precisions. Use `%s`, `%d` or `%%`.

# === fails: missing name
"%(cpu)s" % {"os": "mac"}
# finds line 1 evaluation-error: The dict has no key "cpu". It has `os`.
# finds line 1 format-mismatch: `%(cpu)s` has no matching key in the dict.

# === named with odd keys
"%(a b)s|%(c)x" % {"a b": (1, 2), "c": 255}  # => "(1, 2)|ff"
