# === repr keeps insertion order
set([3, 1, 2, 1])  # => set([3, 1, 2])
set()  # => set([])
set({"b": 0, "a": 0})  # => set(["b", "a"])
str(set(["x"]))  # => "set([\"x\"])"
type(set())  # => "set"

# === members by value
set([1, 1.0, True, "1", (1, 2), (1, 2)])  # => set([1, True, "1", (1, 2)])
(1, 2) in set([(1, 2)])  # => True
3 not in set([1])  # => True
bool(set())  # => False

# === union and difference
set([3, 1]) | set([2, 3])  # => set([3, 1, 2])
set([3, 1, 2]) - set([1, 9])  # => set([3, 2])
set([3]).union([5, 3], (4,))  # => set([3, 5, 4])
set([3, 1, 2]).difference([2])  # => set([3, 1])

# === comparison
set([1, 2]) == set([2, 1])  # => True
set([1]) < set([1, 2])  # => True
set([1]) < set([1])  # => False
set([1]) <= set([1])  # => True
set([1]) >= set([2])  # => False
set([1]) <= set([2])  # => False
set([1]).issubset([2, 1])  # => True
set([1]).issuperset([])  # => True

# === mutation
s = set(["b", "a"])
s.add("c")
s.add("b")
s.discard("zz")
s.remove("a")
s.update(["e"], ("a",))
t = set(s)
t.clear()
[s.pop(), s, t]  # => ["b", set(["c", "e", "a"]), set([])]

# === fails: unhashable member
set([{"a": 1}])
# finds line 1 evaluation-error: A dict cannot be the key of a dict or be in a set. Use a string or a tuple.

# === fails: union operator with list
set([1]) | list([2])
# finds line 1 evaluation-error: `|` cannot be applied to a set and a list.

# === issubset stops at the last item that it looks for
set([1]).issubset([1, []])  # => True
set().issubset([[]])  # => True
set([1, 2]).issubset([2, 3])  # => False

# === fails: issubset meets an unhashable item
set([1]).issubset([[], 1])
# finds line 1 evaluation-error: A list cannot be the key of a dict or be in a set. Use a string or a tuple.

# === fails: updated from itself
items = set([1])
items.update([2], items)
# finds line 2 evaluation-error: A set cannot be updated from itself.
