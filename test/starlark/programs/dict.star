# === numeric keys keep insertion order
{10: "a", 2: "b", -1: "c"}  # => {10: "a", 2: "b", -1: "c"}
{"10": 0, "x": 0, "2": 0}.keys()  # => ["10", "x", "2"]

# === key types are distinct
{1: "int", "1": "string", True: "bool", (1,): "tuple", None: "none", "None": "word", "(1,)": "text"}  # => {1: "int", "1": "string", True: "bool", (1,): "tuple", None: "none", "None": "word", "(1,)": "text"}

# === tuple keys
{("a", 1): "x"}["a", 1]  # => "x"
{("a,b",): 1}.get(("a", "b"))  # => None
{(1, (2, 3)): "y"}[(1.0, (2, 3))]  # => "y"
("a", "1") in {("a", 1): 0}  # => False

# === big int keys
{1 << 53: "a", (1 << 53) + 1: "b"}  # => {9007199254740992: "a", 9007199254740993: "b"}
{1 << 64: "c"}[18446744073709551616]  # => "c"
{4: "d"}[(1 << 66) >> 64]  # => "d"

# === javascript property names
{"__proto__": 1, "constructor": 2}  # => {"__proto__": 1, "constructor": 2}
{}.get("toString")  # => None
"constructor" in {}  # => False
dict(__proto__ = [1]).items()  # => [("__proto__", [1])]
{"keys": 1}.keys()  # => ["keys"]

# === get
{"a": None}.get("a", 1)  # => None
{"a": 0}.get("a", 1)  # => 0
{}.get("a")  # => None
{}.get("a", [])  # => []

# === views are lists
{"b": 1, "a": 2}.items()  # => [("b", 1), ("a", 2)]
{"b": 1, "a": 2}.keys() + ["c"]  # => ["b", "a", "c"]
{"b": 1, "a": 2}.values()[-1]  # => 2
type({}.keys())  # => "list"

# === constructor
dict()  # => {}
dict([("b", 1), ["a", 2], ("b", 3)])  # => {"b": 3, "a": 2}
dict({"x": 1, "y": 2}, x = 3, w = 4)  # => {"x": 3, "y": 2, "w": 4}
dict(zip(["k"], [0]))  # => {"k": 0}

# === union
{"a": 1, "b": 2} | {"c": 3, "a": 4}  # => {"a": 4, "b": 2, "c": 3}
{} | {}  # => {}
{"k": {"x": 1}} | {"k": {"y": 2}}  # => {"k": {"y": 2}}

# === comprehension overwrites
{name[0]: name for name in ["mac", "linux", "mips", "win"]}  # => {"m": "mips", "l": "linux", "w": "win"}

# === overwrite keeps position
d = {"a": 1, "b": 2, "c": 3}
d["a"] = 10
d["b"] = d.pop("b")
d  # => {"a": 10, "c": 3, "b": 2}

# === update
d = {"a": 1}
d.update({"b": 2}, a = 3)
d.update([("c", 4), (5, 6)], c = 7)
d.update()
d  # => {"a": 3, "b": 2, "c": 7, 5: 6}

# === popitem takes first
d = {"z": 1, "y": 2, "x": 3}
[d.popitem(), d.popitem(), d]  # => [("z", 1), ("y", 2), {"x": 3}]

# === pop and clear
d = {"a": 1, "b": 2}
keys = d.keys()
got = [d.pop("a"), d.pop("a", None), d.pop("z", "none"), len(d)]
d.clear()
d["c"] = 3
[got, keys, d]  # => [[1, None, "none", 1], ["a", "b"], {"c": 3}]

# === fails: list inside tuple key
{"a": 1}.get((1, [2]))
# finds line 1 evaluation-error: A list cannot be the key of a dict or be in a set. Use a string or a tuple.

# === fails: duplicate computed key
{"ab": 1, "a" + "b": 2}
# finds line 1 duplicate-dict-key: This dict has the string "ab" as a key twice. Remove one of the entries.

# === fails: pair of three
dict(["a=b=c".split("=")])
# finds line 1 evaluation-error: Each item for a dict must be a pair of a key and a value.

# === fails: key as attribute
dict(name = "a").name
# finds line 1 evaluation-error: There is no field or method `name` in a dict. Write `["name"]` for the key.

# === order survives many removals
def run():
    d = {n * 37 % 101: n for n in range(101)}
    for n in range(101):
        if n % 20:
            d.pop(n)
    d[1] = "again"
    return d

run()  # => {0: 0, 20: 6, 40: 12, 60: 18, 80: 24, 100: 30, 1: "again"}

# === copy is independent
base = {"a": [1]}
copies = [dict(base), base | {}, dict(**base), {k: v for k, v in base.items()}]
base["a"].append(2)
base["b"] = 3
copies  # => [{"a": [1, 2]}, {"a": [1, 2]}, {"a": [1, 2]}, {"a": [1, 2]}]

# === a union keeps the key that came first
{1: "a", 2: "b"} | {1.0: "c"}  # => {1: "c", 2: "b"}
