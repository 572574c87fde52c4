# === closures share the loop variable
def make():
    late, early = [], []
    for i in range(3):
        late.append(lambda: i)
        early.append(lambda i = i: i)
    return [f() for f in late], [f() for f in early]

make()  # => ([2, 2, 2], [0, 1, 2])

# === closures share the comprehension variable
[f() for f in [lambda: n for n in (1, 2, 3)]]  # => [3, 3, 3]

# === closure state per call
def counter():
    state = [0]

    def step():
        state[0] += 1
        return state[0]

    return step

a, b = counter(), counter()
a()  # => 1
a()  # => 2
b()  # => 1
a()  # => 3
a == b  # => False
a == a  # => True

# === inner assignment is local
name = "global"

def outer():
    name = "outer"

    def inner():
        name = "inner"
        return name

    return [inner(), name]

outer() + [name]  # => ["inner", "outer", "global"]

# === comprehension does not leak
def run():
    x = [1, 2]
    squares = [x * x for x in x]
    table = {x: 0 for x in squares}
    return x, squares, table

run()  # => ([1, 2], [1, 4], {1: 0, 4: 0})

# === global defined after function
def label():
    return PREFIX + suffix()

def suffix():
    return "rel"

PREFIX = "ci-"
label()  # => "ci-rel"

# === builtin can be shadowed
def describe(type, len = 2):
    return type * len

max = 3
describe("a")  # => "aa"
type(max)  # => "int"
len("abcd")  # => 4

# === fails: local read before assignment
count = 1

def bump():
    count += 1
    return count

bump()
# finds line 7 evaluation-error: `count` is used before it has a value. Assign it earlier, on every path.

# === fails: assigned only in empty loop
def last(items):
    for item in items:
        found = item
    return found

[last([1]), last([])]
# finds line 6 evaluation-error: `found` is used before it has a value. Assign it earlier, on every path.

# === fails: global read before assignment
def label():
    return PREFIX + "rel"

RESULT = label()
PREFIX = "ci-"
# finds line 4 evaluation-error: `PREFIX` is used before it has a value. Assign it earlier.

# === fails: free variable read before assignment
def outer():
    get = lambda: value
    early = get()
    value = 1
    return early

outer()
# finds line 7 evaluation-error: `value` is used before it has a value. Assign it earlier, on every path.

# === closure sees later assignment
def outer():
    def show():
        return level

    level = 1
    first = show()
    level += 1
    return first, show

first, show = outer()
first  # => 1
show()  # => 2
