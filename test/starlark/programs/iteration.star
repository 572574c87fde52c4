# === fails: append to list
def grow(xs):
    for x in xs:
        if x == 1:
            xs.append(2)
    return xs

grow([1])
# finds line 7 evaluation-error: This list cannot be changed while a loop goes over it. Loop over a copy.

# === fails: assign list element
def double(xs):
    i = 0
    for x in xs:
        xs[i] = x * 2
        i += 1
    return xs

double([1, 2])
# finds line 8 evaluation-error: This list cannot be changed while a loop goes over it. Loop over a copy.

# === fails: overwrite existing dict key
def stringify(d):
    for k in d:
        d[k] = str(d[k])
    return d

stringify({"a": 1})
# finds line 6 evaluation-error: This dict cannot be changed while a loop goes over it. Loop over a copy.

# === fails: pop in comprehension
d = {"a": 1, "b": 2}
[d.pop(k) for k in d]
# finds line 2 evaluation-error: This dict cannot be changed while a loop goes over it. Loop over a copy.

# === fails: outer loop still locks
def run(xs):
    for _ in xs:
        for _ in xs:
            pass
        xs.pop()
    return xs

run([1, 2])
# finds line 8 evaluation-error: This list cannot be changed while a loop goes over it. Loop over a copy.

# === lock ends with break or return
def first(xs):
    for x in xs:
        return x
    return None

def run(xs):
    for x in xs:
        x.append("inner")
        break
    xs.append(first(xs))
    return xs

run([[1], [2]])  # => [[1, "inner"], [2], [1, "inner"]]

# === rebinding does not affect the loop
def run(xs):
    seen = []
    for x in xs:
        xs = xs + [x]
        x *= 10
        seen.append(x)
    return seen, xs

run([1, 2])  # => ([10, 20], [1, 2, 1, 2])

# === reading and copying are allowed
def run(d):
    out = []
    for k in d:
        copy = dict(d)
        copy.pop(k)
        d[k].append(len(copy))
        out.append([k + other for other in d if other in copy])
    d["z"] = None
    return out, d

run({"a": [], "b": []})  # => ([["ab"], ["ba"]], {"a": [1], "b": [1], "z": None})
