# === repr
range(3)  # => range(3)
range(0, 3)  # => range(3)
range(1, 3)  # => range(1, 3)
range(0, 3, 1)  # => range(3)
range(5, 0, -2)  # => range(5, 0, -2)
range(-1)  # => range(-1)
type(range(1))  # => "range"

# === elements
list(range(2, 11, 4))  # => [2, 6, 10]
list(range(3, -3, -2))  # => [3, 1, -1]
list(range(3, 3))  # => []
list(range(5, 1))  # => []
list(range(-2))  # => []

# === length and index
len(range(0, 10, 3))  # => 4
len(range(10, 0, -3))  # => 4
range(0, 10, 3)[-1]  # => 9
range(10, 0, -3)[2]  # => 4
bool(range(0))  # => False

# === contains
4 in range(0, 10, 2)  # => True
5 in range(0, 10, 2)  # => False
10 in range(10)  # => False
-3 in range(0, -9, -3)  # => True
2.0 in range(3)  # => True

# === equality
range(0) == range(4, 2)  # => True
range(0, 5, 2) == range(0, 6, 2)  # => True
range(1, 2, 5) == range(1, 2)  # => True
range(3) != range(4)  # => True
list(range(2)) == [0, 1]  # => True

# === fails: zero step
range(0, 5, len(""))
# finds line 1 evaluation-error: The step of a range cannot be zero.

# === as a sequence
tuple(range(2))  # => (0, 1)
max(range(3, 30, 7))  # => 24
dict(zip(range(2), range(5, 0, -1)))  # => {0: 5, 1: 4}
list(range(4)[5:])  # => []
len(range(9)[::-4])  # => 3

# === the bounds of an empty slice
range(5, -1, -2)[:3:-1]  # => range(-1, -1, 2)
range(5)[1:3:-1]  # => range(3, 3, -1)
range(5)[3:1]  # => range(3, 3)
