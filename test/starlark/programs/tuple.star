# === operators
(1,) + (2, 3)  # => (1, 2, 3)
(0,) * 3  # => (0, 0, 0)
0 * (1,)  # => ()
2 in (1, 2)  # => True
len((None, None))  # => 2
bool(())  # => False
bool(((),))  # => True

# === fails: item assignment
def bump(version):
    version[1] = 9
    return version

bump((1, 2))
# finds line 5 evaluation-error: Only an item of a list or dict can be assigned, not one of a tuple.
