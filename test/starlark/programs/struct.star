# === fields and dir
struct(a = struct(b = 2)).a.b  # => 2
struct(f = lambda n: n + 1).f(1)  # => 2
dir(struct(z = 1, a = 2, _p = 3))  # => ["_p", "a", "z"]
struct(length = 3, constructor = 4).constructor  # => 4

# === plus prefers right
struct(os = "linux", cores = 8) + struct(os = "mac", arch = "arm")  # => struct(arch = "arm", cores = 8, os = "mac")

# === equality
struct(a = 1, b = [2]) == struct(b = [2], a = 1.0)  # => True
struct(a = 1) == struct(a = 1, b = None)  # => False
struct(a = 1) != struct(a = 2)  # => True
struct(a = 1) in [{"a": 1}]  # => False

# === as dict key
{struct(os = "mac", bits = 64): "found"}[struct(bits = 64, os = "mac")]  # => "found"

# === field value stays mutable
tags = []
s = struct(tags = tags)
s.tags.append("a")
tags.append("b")
s  # => struct(tags = ["a", "b"])

# === fails: assign field
def rename(s):
    s.name = "b"
    return s

rename(struct(name = "a"))
# finds line 5 evaluation-error: A field of a struct cannot be assigned. Use a dict, or make a new value.

# === fails: missing field
(struct(os = "mac") + struct(cpu = "arm")).pool
# finds line 1 evaluation-error: There is no field `pool` in a struct.

# === fails: with list as dict key
{struct(tags = []): 1}
# finds line 1 evaluation-error: A list cannot be the key of a dict or be in a set. Use a string or a tuple.

# === plus is shallow
struct(props = struct(a = 1), tags = ["x"]) + struct(props = struct(b = 2)) + struct()  # => struct(props = struct(b = 2), tags = ["x"])

# === to dict and back
[(s, {k: getattr(s, k) for k in dir(s)}) for s in [struct(**{"z": 1, "a": (2,)})]]  # => [(struct(a = (2,), z = 1), {"a": (2,), "z": 1})]

# === in a set
set([struct(a = 1), struct(a = 1.0), struct(b = 1), struct(a = (1,))])  # => set([struct(a = 1), struct(b = 1), struct(a = (1,))])
