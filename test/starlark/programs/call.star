# === default evaluated once
def collect(item, into = []):
    into.append(item)
    return list(into)

[collect(1), collect(2), collect(3, []), collect(4)]  # => [[1], [1, 2], [3], [1, 2, 4]]

# === none is not a missing argument
def pool(name = "default"):
    return name

pool()  # => "default"
pool(None)  # => None
pool(name = None)  # => None

# === keyword only
def builder(name, *, bucket = "ci", os):
    return "/".join([bucket, os, name])

def tags(*names, sep = ","):
    return sep.join(names)

builder("rel", os = "mac")  # => "ci/mac/rel"
builder(os = "win", bucket = "try", name = "dbg")  # => "try/win/dbg"
tags("a", "b")  # => "a,b"
tags("a", "b", sep = ";")  # => "a;b"

# === kwargs is a fresh dict
def take(**kwargs):
    kwargs.pop("a")
    kwargs["tags"].append("t")
    return kwargs

given = {"a": 1, "tags": []}
[take(**given), given]  # => [{"tags": ["t"]}, {"a": 1, "tags": ["t"]}]

# === evaluation order
log = []

def note(value):
    log.append(value)
    return value

def ignore(*_args, **_kwargs):
    return None

ignore(note(1), z = note(2), a = note(3), *note([4]), **note({"k": 5}))
table = {note("k1"): note("v1"), note("k2"): note("v2")}
[note("x") in note(table), note("then") if note("test") else note("else"), log]  # => [False, "then", [1, 2, 3, [4], {"k": 5}, "k1", "v1", "k2", "v2", "x", {"k1": "v1", "k2": "v2"}, "test", "then"]]

# === bound method keeps receiver
xs = []
add = xs.append
name = "{}-{}".format
add(name("mac", 14))
xs  # => ["mac-14"]

# === fails: missing argument
def builder(name, os):
    return name + os

builder(**{"name": "rel"})
# finds line 4 call-signature: `builder` needs a value for `os`.

# === fails: too many positional
def builder(name, *, os = "linux"):
    return name + os

builder(*"rel mac".split())
# finds line 4 call-signature: `builder` takes at most 1 positional argument. Remove this one or pass it by keyword.

# === fails: positional and keyword
def builder(name, **kwargs):
    return [name, kwargs]

builder("a", **{"name": "b"})
# finds line 4 call-signature: `builder` already gets `name` by position. Pass it once.

# === fails: non string keyword
(lambda **kwargs: kwargs)(**{1: 2})
# finds line 1 evaluation-error: Each key of what `**` unpacks must be a string, not the int 1.

# === fails: not callable
{"make": "name"}["make"]()
# finds line 1 evaluation-error: Only a function can be called, not the string "name".

# === fails: direct recursion
def depth(value):
    return 1 + depth(value[0]) if value else 0

depth([[]])
# finds line 2 recursive-call: `depth` calls itself, which Starlark forbids. Use a `for` loop.

# === fails: indirect recursion
def render_list(items):
    return [render(item) for item in items]

def render(value):
    return render_list(value) if type(value) == "list" else str(value)

render([1])
# finds line 7 evaluation-error: `render` is called while it is running, and Starlark forbids recursion. Use a `for` loop.

# === fails: recursion through two closures of one lambda
def wrap(inner):
    return lambda n: inner(n) + 1

wrap(wrap(abs))(-1)
# finds line 4 evaluation-error: `lambda` is called while it is running, and Starlark forbids recursion. Use a `for` loop.

# === nested arguments are not recursion
def double(n):
    return n * 2

def twice(f, n):
    return f(f(n))

double(double(1))  # => 4
twice(double, twice(double, 1))  # => 16

# === lambda parameters
(lambda: 1)()  # => 1
(lambda a, b = 2: (a, b))(1)  # => (1, 2)
(lambda *a, **k: (a, k))(1, x = 2)  # => ((1,), {"x": 2})
(lambda a, *, b = 0: a - b)(5, b = 1)  # => 4
(lambda a: lambda b: a + b)("x")("y")  # => "xy"
