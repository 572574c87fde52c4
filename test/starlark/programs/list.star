# === negative index
["a", "b", "c"][-1]  # => "c"
["a", "b", "c"][-3]  # => "a"
("a", "b")[-2]  # => "a"
"abc"[-2]  # => "b"

# === contains by value
[1] in [[1], [2]]  # => True
(1, "a") in [(1, "a")]  # => True
{"k": []} in [{"k": []}]  # => True
1 in [True]  # => False
None not in []  # => True

# === constructor
list()  # => []
list((1, 2))  # => [1, 2]
list({"b": 1, "a": 2})  # => ["b", "a"]
list(range(2))  # => [0, 1]
list(set([3, 1]))  # => [3, 1]

# === fails: negative index out of range
["a", "b"][-3]
# finds line 1 evaluation-error: There is no index -3 in a list of length 2.

# === fails: bool index
["no", "yes"][1 < 2]
# finds line 1 evaluation-error: The index of a list must be an int, not a bool.

# === fails: plus tuple
[1] + tuple([2])
# finds line 1 evaluation-error: `+` cannot be applied to a list and a tuple. Make both lists.

# === fails: pop empty
list().pop()
# finds line 1 evaluation-error: There is no index -1 in a list of length 0.

# === fails: remove missing
["a"].remove("b")
# finds line 1 evaluation-error: The list does not hold the string "b".

# === fails: no sort method
[2, 1].sort()
# finds line 1 evaluation-error: There is no field or method `sort` in a list.

# === insert clamps
xs = ["b"]
xs.insert(0, "a")
xs.insert(99, "d")
xs.insert(-1, "c")
xs.insert(-99, "start")
xs  # => ["start", "a", "b", "c", "d"]

# === pop and remove
xs = [0, [1], 2, [1], 4, 5]
popped = [xs.pop(), xs.pop(0), xs.pop(-1)]
xs.remove([1])
[popped, xs]  # => [[5, 0, 4], [2, [1]]]

# === repeat shares elements
rows = [[]] * 2
rows[0].append("x")
fresh = [[] for _ in range(2)]
fresh[0].append("x")
[rows, fresh]  # => [[["x"], ["x"]], [["x"], []]]

# === copies are shallow
base = [["a"], "b"]
copies = [list(base), base[:], base + [], base * 1]
base[0].append("c")
base[-1] = "d"
[base, copies]  # => [[["a", "c"], "d"], [[["a", "c"], "b"], [["a", "c"], "b"], [["a", "c"], "b"], [["a", "c"], "b"]]]

# === repr of cycle
xs = [1]
xs.append(xs)
d = {}
d["me"] = d
shared = [0]
[xs, d, [shared, shared]]  # => [[1, [...]], {"me": {...}}, [[0], [0]]]

# === fails: assign past end
xs = ["a"]
xs[1] = "b"
xs
# finds line 2 evaluation-error: There is no index 1 in a list of length 1.

# === fails: compare cycles
a = []
a.append(a)
b = []
b.append(b)
a == b
# finds line 5 evaluation-error: These values are nested too deeply to be compared.

# === pop then reuse
def drain(queue):
    order = []
    for _ in range(len(queue)):
        order.insert(len(order) // 2, queue.pop(0))
    return order, queue, bool(queue)

drain(list("abcde".elems()))  # => (["b", "d", "e", "c", "a"], [], False)
