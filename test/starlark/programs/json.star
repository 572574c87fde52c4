# === encode floats
json.encode([1.0, 0.5, -0.0, 1e6, 1e21, 1e-7])  # => "[1.0,0.5,-0.0,1e+06,1e+21,1e-07]"

# === encode strings
[json.encode(s) for s in ['q"\\/', "<a>&", "<é>&", "\n\t\x01", "\b\f", "🚀\u2028", "é"[0]]]  # => ["\"q\\\"\\\\/\"", "\"<a>&\"", "\"\\u003cé\\u003e\\u0026\"", "\"\\n\\t\\u0001\"", "\"\\b\\f\"", "\"🚀\\u2028\"", "\"\\ufffd\""]

# === decode values
json.decode(' {"b": [1, -2.0, 1e2, 12345678901234567890123], "2": null, "1": true, "b2": {}} ')  # => {"b": [1, -2.0, 100.0, 12345678901234567890123], "2": None, "1": True, "b2": {}}

# === decode strings
json.decode(r'"\u00e9\ud83d\ude80\/\n"')  # => "é🚀/\n"
len(json.decode('"é"'))  # => 2
json.decode(r'"\ud83d"')  # => "�"

# === decode duplicate key and default
json.decode('{"a": 1, "__proto__": 2, "a": 3}')  # => {"a": 3, "__proto__": 2}
json.decode("{", default = "bad")  # => "bad"
json.decode("null", "bad")  # => None

# === indent
json.indent('{"z":[1.50,{"k":null}],"a":{},"e":[]}')  # => "{\n\t\"z\": [\n\t\t1.50,\n\t\t{\n\t\t\t\"k\": null\n\t\t}\n\t],\n\t\"a\": {},\n\t\"e\": []\n}"

# === indent options
json.indent(json.encode({"a": [1, "x, y"]}), prefix = "# ", indent = "  ")  # => "{\n#   \"a\": [\n#     1,\n#     \"x, y\"\n#   ]\n# }"

# === fails: encode nan
json.encode([float("nan")])
# finds line 1 evaluation-error: JSON cannot hold a float.

# === fails: decode trailing comma
json.decode("[1, 2,]")
# finds line 1 evaluation-error: This is not valid JSON: at line 1, column 7, there is "]" where a value should be.

# === round trip
json.decode(json.encode({"t": (1, 2.0), "s": struct(k = None), "u": "é\x7f\"🚀"}))  # => {"s": {"k": None}, "t": [1, 2.0], "u": "é\x7f\"🚀"}

# === decode numbers
json.decode("[0, -0, -0.0, 1E3, 2.5e-1, 9007199254740993]")  # => [0, 0, -0.0, 1000.0, 0.25, 9007199254740993]

# === encode sorts keys by bytes
json.decode(json.encode({"🚀": 0, "\uff5e": 1, "é": 2, "z": 3})).values()  # => [3, 2, 1, 0]

# === indent scalars and spacing
json.indent("1")  # => "1"
json.indent('[ 1 ,\n "a:b,[c]" ]', indent = " ")  # => "[\n 1,\n \"a:b,[c]\"\n]"
json.indent("[[],{}]", indent = "")  # => "[\n[],\n{}\n]"

# === decoded values are mutable
doc = json.decode('{"xs": []}')
doc["xs"].append(1)
doc["n"] = 2
doc  # => {"xs": [1], "n": 2}

# === DEL is escaped only among plain ASCII
json.encode("<\x7f")  # => "\"<\\x7f\""
json.encode("\n\x7f")  # => "\"\\n\x7f\""
