# === nested clauses
[(a, b) for a in range(4) if a % 2 for b in range(a) if b != 1 if a + b < 9]  # => [(1, 0), (3, 0), (3, 2)]

# === dict with filter
{v: k for k, vs in {"a": [1, 2], "b": [2, 3], "c": []}.items() for v in vs if v != 1}  # => {2: "b", 3: "b"}
