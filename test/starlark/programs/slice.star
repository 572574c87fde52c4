# === positive step
"abcdefg"[::2]  # => "aceg"
"abcdefg"[1::3]  # => "be"
"abcdefg"[1:-1:2]  # => "bdf"
"abcdefg"[::99]  # => "a"
"abc"[None:None:None]  # => "abc"

# === negative step bounds
[[0, 1, 2, 3][a:b:-1] for a, b in [(99, -99), (-99, None), (2, -1), (2, 0), (0, None), (-1, -5), (-1, -4)]]  # => [[3, 2, 1, 0], [], [], [2, 1], [0], [3, 2, 1, 0], [3, 2, 1]]

# === keeps type
(1, 2, 3)[1:2]  # => (2,)
(1, 2, 3)[::-1]  # => (3, 2, 1)
(1, 2)[5:]  # => ()
[][::-1]  # => []
""[::-1]  # => ""

# === fails: zero step
[1, 2, 3][::len("")]
# finds line 1 evaluation-error: The step of a slice cannot be zero.

# === fails: bound past 32 bits
[1, 2, 3][:1 << 40]
# finds line 1 evaluation-error: The bound of a slice is too large.
