# === repr whole numbers
1.0  # => 1.0
-3.0  # => -3.0
100.0  # => 100.0
2e3  # => 2000.0
99999.0  # => 99999.0
100000.0  # => 100000.0

# === repr small
0.001  # => 0.001
0.0001  # => 0.0001
0.00001  # => 1e-05
0.00001234  # => 1.234e-05
1e-7  # => 1e-07
5e-324  # => 5e-324

# === repr shortest
0.1 + 0.2  # => 0.30000000000000004
1 / 3  # => 0.3333333333333333
1.1 * 3  # => 3.3000000000000003
100 / 7  # => 14.285714285714286
1.7976931348623157e308  # => 1.7976931348623157e+308

# === literal forms
.5  # => 0.5
5.  # => 5.0
1E2  # => 100.0
2.5e+1  # => 25.0
25e-1  # => 2.5
0.0  # => 0.0

# === negative zero
-0.0  # => -0.0
0.0 * -1  # => -0.0
0.0 == -0.0  # => True
-0.0 < 0.0  # => False
bool(-0.0)  # => False
int(-0.0)  # => 0
abs(-0.0)  # => 0.0

# === non finite repr
float("inf")  # => +inf
float("-inf")  # => -inf
float("nan")  # => nan
1e308 * 10  # => +inf
str(float("inf") - float("inf"))  # => "nan"

# === nan is greatest
float("nan") > float("inf")  # => True
5 < float("nan")  # => True
sorted([float("nan"), 2, float("inf"), -1.5])  # => [-1.5, 2, +inf, nan]
max(1.0, float("nan"))  # => nan
min(float("nan"), 1.0)  # => 1.0

# === floor division
7.5 // 2  # => 3.0
-7.5 // 2  # => -4.0
7 // -2.0  # => -4.0
6.0 // 3  # => 2.0
1 // 0.1  # => 10.0

# === compared exactly with int
9007199254740993 == 9007199254740992.0  # => False
9007199254740993 > 9007199254740992.0  # => True
(1 << 500) * (1 << 500) * (1 << 500) < float("inf")  # => True
2 < 2.5  # => True

# === mixed arithmetic
2 + 1.0  # => 3.0
3 * 0.5  # => 1.5
4 - 4.0  # => 0.0
9007199254740993 + 0.0  # => 9.007199254740992e+15
type(2 * 1.0)  # => "float"

# === as dict key
{1: "one"}[1.0]  # => "one"
{2.0: "two"}.get(2)  # => "two"
{0: "zero"}.get(-0.0)  # => "zero"
{1e20: "big"}.get(100000000000000000000)  # => "big"
{float("nan"): "n"}.get(float("nan"))  # => "n"
{1: "one"}.get(1.5)  # => None

# === from string
float("2")  # => 2.0
float("-.5")  # => -0.5
float("+1e3")  # => 1000.0
float("7.")  # => 7.0
float("Infinity")  # => +inf
float("-INF")  # => -inf
float("NaN")  # => nan
float("1e-400")  # => 0.0
float("0x1p4")  # => 16.0

# === from other
float()  # => 0.0
float(True)  # => 1.0
float(False)  # => 0.0
float(-7)  # => -7.0
float(1 << 64)  # => 1.8446744073709552e+19

# === fails: remainder by zero
1.5 % float(0)
# finds line 1 evaluation-error: This divides by zero.

# === fails: from padded string
float(" 1.5")
# finds line 1 evaluation-error: " 1.5" is no number that a float can hold.

# === fails: from overflowing string
float("1e999")
# finds line 1 evaluation-error: "1e999" is no number that a float can hold.

# === fails: as index
["a", "b", "c"][4 / 2]
# finds line 1 evaluation-error: The index of a list must be an int, not a float.

# === remainder of zero keeps sign
-6.0 % 3  # => -0.0
6.0 % -3  # => 0.0
0.0 // -1  # => -0.0
-0.5 // 1  # => -1.0
5 % float("inf")  # => 5.0
-5 % float("inf")  # => +inf

# === big int rounds to nearest even
int(float((1 << 53) + 1))  # => 9007199254740992
int(float((1 << 53) + 3))  # => 9007199254740996
int(float((1 << 70) + (1 << 17) + 1))  # => 1180591620717411565568

# === str matches repr
str(1e6)  # => "1e+06"
"%s" % 2.50  # => "2.5"
"{}".format(1e-5)  # => "1e-05"
"%r" % 100.0  # => "100.0"
str([1e15])  # => "[1e+15]"

# === infinity comparison
float("inf") == float("inf")  # => True
float("-inf") < -(1 << 500)  # => True
1 / float("inf")  # => 0.0
-1 / float("inf")  # => -0.0
float("inf") * 0  # => nan
