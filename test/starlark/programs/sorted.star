# === numbers not as text
sorted([10, 9, -1, 100, 2.5, 1 << 64, -20])  # => [-20, -1, 2.5, 9, 10, 100, 18446744073709551616]

# === strings not by locale
sorted(["b", "B", "a", "_a", "A", "a10", "a2", "", "a-b", "a_b"])  # => ["", "A", "B", "_a", "a", "a-b", "a10", "a2", "a_b", "b"]

# === tuples
sorted([("b", 1), ("a", 10), ("a", 9), ("a",), ()])  # => [(), ("a",), ("a", 9), ("a", 10), ("b", 1)]

# === key is stable
sorted(["win", "linux", "mac", "cros", "ios", "fuch"], key = len)  # => ["win", "mac", "ios", "cros", "fuch", "linux"]

# === reverse is stable
sorted(["win", "linux", "mac", "cros", "ios"], key = len, reverse = True)  # => ["linux", "cros", "win", "mac", "ios"]
sorted([1, 2, 1.0, 2.0], reverse = True)  # => [2, 2.0, 1, 1.0]

# === other iterables
sorted({"b": 1, "a": 2})  # => ["a", "b"]
sorted(set([2, 1]))  # => [1, 2]
sorted((3, 1))  # => [1, 3]
sorted("cab".elems())  # => ["a", "b", "c"]
sorted(range(3), reverse = True)  # => [2, 1, 0]
sorted([None])  # => [None]

# === positional key
sorted([1, 3, 2], lambda n: -n)  # => [3, 2, 1]
sorted(["bb", "a"], len, True)  # => ["bb", "a"]
sorted(iterable = [2, 1])  # => [1, 2]

# === key runs once per element
calls = []

def weight(n):
    calls.append(n)
    return -n

source = [2, 5, 1, 4]
[sorted(source, key = weight), calls, source]  # => [[5, 4, 2, 1], [2, 5, 1, 4], [2, 5, 1, 4]]

# === fails: mixed types
sorted([3, "2", 1])
# finds line 1 evaluation-error: There is no order between a string and an int.

# === fails: tie reaches dicts
sorted([("a", {"x": 1}), ("a", {"x": 2})])
# finds line 1 evaluation-error: There is no order between a dict and a dict.

# === fails: key none
sorted([2, 1], key = None)
# finds line 1 evaluation-error: `key` must be a function, not `None`.

# === fails: reverse needs bool
sorted([1, 2], reverse = 1)
# finds line 1 evaluation-error: `reverse` must be `True` or `False`, not the int 1.

# === compound key
sorted(["b-2", "a-10", "b-10", "a-2"], key = lambda s: (-int(s[2:]), s[0]))  # => ["a-10", "b-10", "a-2", "b-2"]
