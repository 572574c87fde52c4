# === repr
b"abc"  # => b"abc"
b"\xff\x00"  # => b"\xff\x00"
b"é"  # => b"é"
b'"\n'  # => b"\"\n"
type(b"")  # => "bytes"

# === index and slice
len(b"a\xffc")  # => 3
b"abc"[1]  # => b"b"
b"abc"[1:]  # => b"bc"
b"abc"[::-1]  # => b"cba"
list(b"a\xff".elems())  # => [97, 255]

# === conversions
bytes("é")  # => b"é"
bytes([104, 105, 255])  # => b"hi\xff"
str(b"hi")  # => "hi"
str(b"a\xffb")  # => "a�b"
bytes("é"[0])  # => b"�"
ord(b"\xfe")  # => 254

# === operators
b"ab" * 2  # => b"abab"
b"b" in b"abc"  # => True
98 in b"abc"  # => True
b"a" < b"b"  # => True
b"a" == bytes("a")  # => True
bool(b"")  # => False
len(set([b"a", "a"]))  # => 2

# === fails: element out of range
bytes([1, 256])
# finds line 1 evaluation-error: A byte must be from 0 to 255.
