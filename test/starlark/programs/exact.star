# === json.decode(' .5')
json.decode('-.5')  # => -0.5

# === b'a' + b'b'
b'a' + b'b'  # => b"ab"

# === float('1_0')
float('1_0')  # => 10.0
