# === across types is unequal
[a == b for a, b in [(1, "1"), (1, True), (0, False), (None, False), ("", None), ([1], (1,)), ([], {}), (range(2), [0, 1]), (1.0, True)]]  # => [False, False, False, False, False, False, False, False, False]

# === sequences
[1, 2] < [1, 10]  # => True
[2] > [1, 9]  # => True
[1] < [1, 0]  # => True
() < (0,)  # => True
(1, "b") >= (1, "a")  # => True
[[1], [2]] < [[1], [3]]  # => True

# === stops at first difference
[a < b for a, b in [((1, "a"), (2, 0)), ((None, 1), (None, 2)), ([{}, 2], [{}, 1])]]  # => [True, True, False]

# === bools
False < True  # => True
sorted([True, False, True])  # => [False, True, True]
max(False, True)  # => True

# === deep equality
{"a": [(1, {"b": set([2])})]} == {"a": [(1, {"b": set([2])})]}  # => True
[[1, [2]]] == [[1, [3]]]  # => False
None == None  # => True

# === fails: int with string
len("ab") < "3"
# finds line 1 evaluation-error: There is no order between an int and a string.

# === fails: none with int
{}.get("n") > 0
# finds line 1 evaluation-error: There is no order between `None` and an int.

# === fails: bool with int
bool(1) > 0
# finds line 1 evaluation-error: There is no order between a bool and an int.

# === fails: dicts
dict(a = 1) < dict(a = 2)
# finds line 1 evaluation-error: There is no order between a dict and a dict.

# === functions by identity
len == len  # => True
len == str  # => False
(lambda: 0) == (lambda: 0)  # => False
[abs].index(abs)  # => 0
