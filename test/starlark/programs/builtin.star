# === min max
min(3, 1.5, 2)  # => 1.5
max([10, 9])  # => 10
max(["10", "9"])  # => "9"
min({"b": 0, "a": 1})  # => "a"
max((1, "b"), (1, "c"))  # => (1, "c")
max(range(4))  # => 3

# === min max keep first of equals
max(["ab", "cd", "e"], key = len)  # => "ab"
min("x", "y", key = len)  # => "x"
max(1, 1.0)  # => 1
min(2.0, 2)  # => 2.0

# === fails: enumerate keyword start
enumerate(["a"], start = 1)
# finds line 1 evaluation-error: `enumerate` takes `start` only by position. Drop the keyword.

# === reversed
reversed([1, 2])  # => [2, 1]
reversed((1, 2))  # => [2, 1]
reversed({"a": 1, "b": 2})  # => ["b", "a"]
reversed(range(3))  # => [2, 1, 0]
reversed("ab".elems())  # => ["b", "a"]

# === int from string
int("42")  # => 42
int("-007")  # => -7
int("+5")  # => 5
int("-0")  # => 0
int("123456789012345678901234567890")  # => 123456789012345678901234567890

# === int with base
int("ff", 16)  # => 255
int("-0xFF", 16)  # => -255
int("0b11", 16)  # => 2833
int("Zz", 36)  # => 1295
int("101", base = 2)  # => 5
int("0o17", 8)  # => 15
int("deadbeefdeadbeef01", 16)  # => 4107696892117333765889

# === int from number
int(2.99)  # => 2
int(-2.99)  # => -2
int(1e23)  # => 99999999999999991611392
int(True)  # => 1
int(False)  # => 0
int(1 << 70)  # => 1180591620717411303424

# === fails: int trailing text
int("12px")
# finds line 1 evaluation-error: "12px" is no whole number in base 10.

# === fails: int prefix without base
int("0x10")
# finds line 1 evaluation-error: "0x10" is no whole number in base 10.

# === fails: int of infinity
int(float("inf"))
# finds line 1 evaluation-error: The float +inf cannot become an int.

# === str
str("a")  # => "a"
str(None)  # => "None"
str(True)  # => "True"
str(2.0)  # => "2.0"
str(["a", ("b",)])  # => "[\"a\", (\"b\",)]"
str({"k": "é\n"})  # => "{\"k\": \"é\\n\"}"
str(range(2))  # => "range(2)"

# === bool
[bool(v) for v in [None, 0, 0.0, "", [], (), {}, "0", "False", [[]], -1, 1 << 64, len, struct()]] + [bool()]  # => [False, False, False, False, False, False, False, True, True, True, True, True, True, True, False]

# === type
[type(v) for v in [None, True, 1, 1 << 70, 1.0, "", [], (), {}, len, "".join, lambda: 0, struct(), json]]  # => ["NoneType", "bool", "int", "int", "float", "string", "list", "tuple", "dict", "builtin_function_or_method", "builtin_function_or_method", "function", "struct", "module"]

# === dir of collections
dir([])  # => ["append", "clear", "extend", "index", "insert", "pop", "remove"]
dir({})  # => ["clear", "get", "items", "keys", "pop", "popitem", "setdefault", "update", "values"]
dir(set())  # => ["add", "clear", "difference", "discard", "intersection", "issubset", "issuperset", "pop", "remove", "symmetric_difference", "union", "update"]
dir(())  # => []
dir(1)  # => []
dir(None)  # => []
dir(b"")  # => ["elems"]

# === dir of string
dir("")  # => ["capitalize", "codepoint_ords", "codepoints", "count", "elem_ords", "elems", "endswith", "find", "format", "index", "isalnum", "isalpha", "isdigit", "islower", "isspace", "istitle", "isupper", "join", "lower", "lstrip", "partition", "removeprefix", "removesuffix", "replace", "rfind", "rindex", "rpartition", "rsplit", "rstrip", "split", "splitlines", "startswith", "strip", "title", "upper"]

# === hasattr
hasattr("", "split")  # => True
hasattr("", "length")  # => False
hasattr([], "push")  # => False
hasattr({"a": 1}, "a")  # => False
hasattr(None, "x")  # => False
hasattr(struct(), "constructor")  # => False
hasattr({}, "__proto__")  # => False

# === getattr
getattr("a-b", "split")("-")  # => ["a", "b"]
getattr([], "size", None)  # => None
getattr(struct(a = None), "a", 1)  # => None
getattr(struct(), "toString", "no")  # => "no"

# === hash of string
hash("")  # => 0
hash("a")  # => 97
hash("linux-rel")  # => -1317018560
hash("a much longer builder name")  # => -1105122093
hash("é")  # => 233
hash("🚀")  # => 128640
hash("é"[0])  # => 65533

# === hash of bytes
hash(b"")  # => 2166136261
hash(b"linux-rel")  # => 3589995183

# === any all
any([])  # => False
all([])  # => True
any([0, "", [], {}])  # => False
any([0, "x"])  # => True
all([1, "a", [0]])  # => True
all([1, ()])  # => False
any({0: "x"})  # => False

# === abs
abs(-3)  # => 3
abs(0)  # => 0
abs(-2.0)  # => 2.0
abs(-2147483648)  # => 2147483648
abs(-(1 << 70))  # => 1180591620717411303424
abs(float("-inf"))  # => +inf

# === chr ord
chr(97)  # => "a"
chr(0)  # => "\x00"
chr(233)  # => "é"
chr(0x1F680)  # => "🚀"
len(chr(255))  # => 2
chr(0xD800)  # => "�"
ord("A")  # => 65
ord("€")  # => 8364
ord("🚀")  # => 128640
ord("é"[0])  # => 65533

# === fails: ord of two
ord("e\u0301")
# finds line 1 evaluation-error: `ord` takes one character, not 2.

# === fails: len of none
len({}.get("tags"))
# finds line 1 evaluation-error: The argument of `len` must be a string, list, tuple, dict, set or range, not `None`.

# === as values
[f("12") for f in (int, float, len, repr, bool, type)]  # => [12, 12.0, 2, "\"12\"", True, "string"]
sorted([-3, 2, -1], key = abs)  # => [-1, 2, -3]
max([9, 10], key = str)  # => 9

# === zip with unsized first
zip("abc".codepoints(), [1, 2])  # => [("a", 1), ("b", 2)]
zip([1, 2, 3], "a".codepoints())  # => [(1, "a")]
zip([], [1])  # => []
