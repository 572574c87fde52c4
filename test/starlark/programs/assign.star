# === unpacking
a, (b, [c]) = 1, [2, (3,)]
[d, e] = {"k": 0, "j": 1}
(f,) = range(1)
g, h = "é!".codepoints()
a  # => 1
b  # => 2
c  # => 3
d  # => "k"
e  # => "j"
f  # => 0
g  # => "é"
h  # => "!"

# === swap and target order
def run():
    xs = [10, 20, 30]
    xs[0], xs[-1] = xs[-1], xs[0]
    i = 0
    i, xs[i] = 1, "set"
    return xs

run()  # => [30, "set", 10]

# === fails: too many to unpack
key, value = "a=b=c".split("=")
[key, value]
# finds line 1 evaluation-error: This unpacks 3 values into 2 names.

# === fails: too few to unpack
[v for _, v in [s.split(":") for s in ["os:mac", "pool"]]]
# finds line 1 evaluation-error: This unpacks 1 value into 2 names.

# === plus equals extends in place
def run():
    a = [1]
    alias = a
    a += (2,)
    a += {"k": 0}
    a = a + [3]
    return a, alias

run()  # => ([1, 2, "k", 3], [1, 2, "k"])

# === other operators rebind
def run():
    t, xs, s = (1,), [1], set([1])
    before = [t, xs, s]
    t += (2,)
    xs *= 2
    s |= set([2])
    return before, [t, xs, s]

run()  # => ([(1,), [1], set([1])], [(1, 2), [1, 1], set([1, 2])])

# === pipe equals updates dict in place
def run():
    d = {"a": 1}
    alias = d
    d |= {"b": 2, "a": 3}
    d = d | {"c": 4}
    return d, alias

run()  # => ({"a": 3, "b": 2, "c": 4}, {"a": 3, "b": 2})

# === every augmented operator
def run():
    v = [-13] * 11
    v[0] += 4
    v[1] -= 4
    v[2] *= 4
    v[3] /= 4
    v[4] //= 4
    v[5] %= 4
    v[6] &= 6
    v[7] |= 4
    v[8] ^= 5
    v[9] <<= 40
    v[10] >>= 2
    return v

run()  # => [-9, -17, -52, -3.25, -4, 3, 2, -9, -10, -14293651161088, -4]

# === index target evaluated once
log = []
table = {"n": 1}

def note(label, value):
    log.append(label)
    return value

note("table", table)[note("key", "n")] += note("amount", 5)
note("table", table)[note("key", "m")] = note("value", 0)
[table, log]  # => [{"n": 6, "m": 0}, ["table", "key", "amount", "value", "table", "key"]]

# === fails: augmented missing key
counts = {"a": 1}
counts["b"] += 1
counts
# finds line 2 evaluation-error: The dict has no key "b". Did you mean `a`?

# === fails: augmented tuple element
pair = ("a", [1])
pair[1] += [2]
pair
# finds line 2 evaluation-error: Only an item of a list or dict can be assigned, not one of a tuple.

# === plus equals on dict entry is in place
tags = ["a"]
spec = {"tags": tags, "name": "x"}
spec["tags"] += ["b"]
spec["name"] += "y"
tags  # => ["a", "b"]
spec  # => {"tags": ["a", "b"], "name": "xy"}

# === plus equals with itself
def run(xs):
    xs += xs
    xs += [len(xs)]

given = [1, 2]
run(given)  # => None
given  # => [1, 2, 1, 2, 4]
