# === constants
time.zero  # => 0s
time.millisecond  # => 1ms
time.second  # => 1s
time.minute  # => 1m0s
time.hour  # => 1h0m0s
time.day  # => 24h0m0s
time.week  # => 168h0m0s
type(time.hour)  # => "duration"

# === repr
90 * time.minute  # => 1h30m0s
1500 * time.millisecond  # => 1.5s
999 * time.millisecond  # => 999ms
time.hour + time.millisecond  # => 1h0m0.001s
time.second - time.minute  # => -59s
-time.millisecond  # => -1ms
time.duration(61010)  # => 1m1.01s
"%s" % time.minute  # => "1m0s"

# === divide by duration
time.hour / time.minute  # => 60
90 * time.minute / time.hour  # => 1
time.day // time.hour  # => 24
90 * time.second % time.minute  # => 30000

# === comparison
60 * time.second == time.minute  # => True
time.hour > 59 * time.minute  # => True
time.zero in [0]  # => False
max(time.day, 25 * time.hour)  # => 25h0m0s
sorted([time.hour, time.second, time.minute])  # => [1s, 1m0s, 1h0m0s]

# === truth and keys
bool(time.zero)  # => False
bool(time.millisecond)  # => True
time.zero or time.hour  # => 1h0m0s
{time.minute: "m"}[60 * time.second]  # => "m"

# === helpers
time.truncate(135 * time.minute, time.hour)  # => 2h0m0s
time.days_of_week("Fri-Sun, mon")  # => [1, 5, 6, 7]

# === fails: plus int
time.minute + 30
# finds line 1 evaluation-error: `+` cannot be applied to a duration and an int. Give the number a unit, as in `5 * time.minute`.

# === fails: times float
time.hour * 1.5
# finds line 1 evaluation-error: `*` cannot be applied to a duration and a float.

# === arithmetic
time.hour * 2 + 30 * time.minute  # => 2h30m0s
time.minute * 0  # => 0s
time.week - 7 * time.day == time.zero  # => True
+time.second  # => 1s
(time.second - time.minute) // (7 * time.second)  # => -9
-time.second % time.minute  # => 59000
