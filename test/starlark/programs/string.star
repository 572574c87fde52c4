# === fails: not iterable
[c for c in "abc"]
# finds line 1 evaluation-error: Cannot loop over the string "abc". Put it in a list, or use `.elems()` for its characters.

# === order
"a" < "B"  # => False
"a10" < "a9"  # => True
"" < "a"  # => True
"ab" < "abc"  # => True
"_" < "a"  # => True
"b" >= "abc"  # => True

# === capitalize
"linux REL".capitalize()  # => "Linux rel"
"1st TRY".capitalize()  # => "1st try"
" a".capitalize()  # => " a"
"".capitalize()  # => ""

# === title
"linux-rel x64_dbg".title()  # => "Linux-Rel X64_Dbg"
"it's OK".title()  # => "It'S Ok"
"arm64v8a".title()  # => "Arm64V8A"
"".title()  # => ""

# === lower upper
"Win-X64".lower()  # => "win-x64"
"Win-x64".upper()  # => "WIN-X64"
"".upper()  # => ""

# === count
"aaaaa".count("aa")  # => 2
"a.b.c".count(".")  # => 2
"abc".count("")  # => 4
"".count("")  # => 1
"abc".count("z")  # => 0

# === count window
"a-b-c-d".count("-", 2)  # => 2
"a-b-c-d".count("-", 0, -2)  # => 2
"a-b-c-d".count("-", None, 2)  # => 1
"a-b".count("-", 2, 1)  # => 0
"abc".count("", 2, 1)  # => 1

# === find
"ci/try/ci".find("ci")  # => 0
"ci/try/ci".find("ci", 1)  # => 7
"ci/try/ci".find("ci", -2)  # => 7
"ci/try/ci".find("try", 0, 5)  # => -1
"ci".find("cq")  # => -1
"ci".find("c", -99, 99)  # => 0

# === rfind
"a.b.c".rfind(".")  # => 3
"a.b.c".rfind(".", 0, 3)  # => 1
"a.b.c".rfind(".", 4)  # => -1
"a.b.c".rfind(".c", None, -1)  # => -1
"aaa".rfind("aa")  # => 1

# === index and rindex
"x=y=z".index("=")  # => 1
"x=y=z".index("=", 2)  # => 3
"x=y=z".rindex("=")  # => 3
"x=y=z".rindex("=", 0, -2)  # => 1

# === fails: index missing
"x=y".index("=", 2)
# finds line 1 evaluation-error: "x=y" does not hold the string "=".

# === startswith
"refs/heads".startswith("refs/")  # => True
"refs".startswith("")  # => True
"refs".startswith("refs/")  # => False
"mac-rel".startswith(("win", "mac"))  # => True
"mac".startswith(())  # => False

# === startswith window
"ci-mac".startswith("mac", 3)  # => True
"ci-mac".startswith("mac", -3)  # => True
"ci-mac".startswith("mac", 3, 5)  # => False
"ci".startswith("", 9)  # => True
"ci".startswith("c", None, None)  # => True

# === endswith
"a.star".endswith((".py", ".star"))  # => True
"a.star".endswith("a", 0, 1)  # => True
"a.star".endswith(".star", 2)  # => False
"a.star".endswith("st", 0, -2)  # => True
"".endswith("")  # => True

# === fails: startswith list
"mac-rel".startswith("win mac".split())
# finds line 1 evaluation-error: The argument of `startswith` must be a string or a tuple of strings, not a list.

# === isalnum isalpha isdigit
[[s.isalnum(), s.isalpha(), s.isdigit()] for s in ["", "abc", "x64", "64", "-1", "a_b", "1.5"]]  # => [[False, False, False], [True, True, False], [True, False, False], [True, False, True], [False, False, False], [False, False, False], [False, False, False]]

# === istitle isspace
[[s.istitle(), s.isspace()] for s in ["", "Mac Rel", "Mac rel", "MAC", "X64A", " \t\r\n\v\f", " A"]]  # => [[False, False], [True, False], [False, False], [False, False], [True, False], [False, True], [True, False]]

# === join
", ".join(["a", "b"])  # => "a, b"
"-".join(("x",))  # => "x"
"-".join([])  # => ""
"+".join({"k": 1, "j": 2})  # => "k+j"
".".join("abc".elems())  # => "a.b.c"
"/".join(["", ""])  # => "/"

# === fails: join non string
".".join(["1", len("ab")])
# finds line 1 evaluation-error: Each item that is joined must be a string, not an int.

# === strip
" \t a b \n".strip()  # => "a b"
"  a ".lstrip()  # => "a "
" a \r\n".rstrip()  # => " a"
"   ".strip()  # => ""

# === strip character set
"tests.star".rstrip(".star")  # => "te"
"//a/b/".strip("/")  # => "a/b"
"]^-\\a-".strip("^]\\-")  # => "a"
"abc".lstrip("a-c")  # => "bc"

# === strip empty set
" a ".strip("")  # => "a"
" a ".lstrip("")  # => "a "
" a ".rstrip("")  # => " a"

# === fails: strip none
" a ".strip(None)
# finds line 1 evaluation-error: What is stripped must be a string, not `None`.

# === rpartition
"a/b/c".rpartition("/")  # => ("a/b", "/", "c")
"c".rpartition("/")  # => ("", "", "c")
"aaa".rpartition("aa")  # => ("a", "aa", "")

# === replace all
"a.b.c".replace(".", "/")  # => "a/b/c"
"aaaa".replace("aa", "a")  # => "aa"
"abc".replace("z", "y")  # => "abc"
"a*b".replace("*", "")  # => "ab"

# === replace count
"a.b.c".replace(".", "-", 1)  # => "a-b.c"
"a.b.c".replace(".", "-", 0)  # => "a.b.c"
"a.b.c".replace(".", "-", -1)  # => "a-b-c"
"abc".replace("", "_", 2)  # => "_a_bc"
"".replace("", "x")  # => "x"

# === replace dollar is plain
"a-b".replace("-", "$&")  # => "a$&b"
"a-b".replace("-", "$$")  # => "a$$b"
"a-b".replace("-", "$`$'$1")  # => "a$`$'$1b"

# === split separator
"a,,b,".split(",")  # => ["a", "", "b", ""]
"".split(",")  # => [""]
"a::b:c".split("::")  # => ["a", "b:c"]
" a b".split(" ")  # => ["", "a", "b"]
"a.b".split("|")  # => ["a.b"]

# === split white space
"  a \t b\nc ".split()  # => ["a", "b", "c"]
"".split()  # => []
"  ".split()  # => []
" a b ".split(None)  # => ["a", "b"]

# === rsplit limit
"a,b,c".rsplit(",", 1)  # => ["a,b", "c"]
"a,b,c".rsplit(",", 0)  # => ["a,b,c"]
"a,b,c".rsplit(",")  # => ["a", "b", "c"]
"a,b,c".rsplit(",", 2)  # => ["a", "b", "c"]
",".rsplit(",", 5)  # => ["", ""]

# === rsplit white space limit
"  a  b  c ".rsplit(None, 1)  # => ["  a  b", "c"]
" a b ".rsplit(None, 0)  # => [" a b"]
" a b ".rsplit()  # => ["a", "b"]

# === rsplit overlapping separator
"a---b".rsplit("--", 1)  # => ["a", "-b"]
"a---b".rsplit("--")  # => ["a", "-b"]
"a---b".split("--")  # => ["a", "-b"]

# === fails: split keyword argument
"a,b,c".split(",", maxsplit = 1)
# finds line 1 evaluation-error: `split` takes `maxsplit` only by position. Drop the keyword.

# === splitlines
"a\nb\n".splitlines()  # => ["a", "b"]
"a\n\nb".splitlines()  # => ["a", "", "b"]
"".splitlines()  # => []
"\n".splitlines()  # => [""]
"a\nb\n".splitlines(True)  # => ["a\n", "b\n"]
"a\nb".splitlines(True)  # => ["a\n", "b"]

# === splitlines only at line feed
"a\r\nb\rc".splitlines()  # => ["a\r", "b\rc"]
"a\vb\fc\u2028d".splitlines()  # => ["a\vb\fc\u2028d"]

# === triple quoted and continued
TEXT = """first
  second \
joined
"""
TEXT  # => "first\n  second joined\n"
TEXT.splitlines()  # => ["first", "  second joined"]

# === fails: item assignment
def rename(name):
    name[0] = "L"
    return name

rename("linux")
# finds line 5 evaluation-error: Only an item of a list or dict can be assigned, not one of a string.

# === case of ascii neighbours
"@[`{".upper()  # => "@[`{"
"@[`{".lower()  # => "@[`{"
"a@b[c`d{e".title()  # => "A@B[C`D{E"

# === replace is not a pattern
"a.c".replace(".", "!")  # => "a!c"
"a+b".replace("a+", "x")  # => "xb"
"a\\b".replace("\\", "\\\\")  # => "a\\\\b"
"(x)".count("(")  # => 1
"a|b".split("|")  # => ["a", "b"]

# === fails: number of splits beyond 64 bits
"a b".split(" ", 1 << 63)
# finds line 1 evaluation-error: The number of splits is too large.

# === fails: number of replacements beyond 64 bits
"aa".replace("a", "b", 1 << 63)
# finds line 1 evaluation-error: The number of replacements is too large.
