# === and or give operands
[] or "x"  # => "x"
{} and 1  # => {}
"" or 0 or None  # => None
[0] and "y"  # => "y"
0.0 or ()  # => ()
"a" or "b"  # => "a"
1 or 0 and 2  # => 1
not []  # => True
not "0"  # => False

# === short circuit skips effects
log = []

def note(value):
    log.append(value)
    return value

[note(0) and note(1), note("a") or note("b"), note([]) or note(2) and note(3), log]  # => [0, "a", 3, [0, "a", [], 2, 3]]

# === return forms
def pick(n):
    if n == 0:
        return
    elif n == 1:
        return (n,)
    elif n == 2:
        return n, n

[pick(n) for n in range(4)]  # => [None, (1,), (2, 2), None]
