# === len counts bytes
len("naïve")  # => 6
len("€")  # => 3
len("日本")  # => 6
len("🚀")  # => 4
len("\u00e9")  # => 2
len("\U0001F680")  # => 4

# === slice on boundaries
"añb"[1:3]  # => "ñ"
"日本語"[3:6]  # => "本"
"🚀go"[4:]  # => "go"
"go🚀"[:-4]  # => "go"

# === slice inside character
"€uro"[1:]  # => "\x82\xacuro"
"日本"[:4]  # => "日\xe6"
"🚀"[:2]  # => "\xf0\x9f"

# === reverse by slice
"aé"[::-1]  # => "\xa9\xc3a"
"aé"[::-1][::-1]  # => "aé"
"日本"[::3]  # => "\xe6\xe6"

# === find gives byte offset
"größe".find("e")  # => 6
"🚀-🚀-".rfind("-")  # => 9
"日本語".index("語")  # => 6
"éaéa".find("a", 3)  # => 5

# === partial byte is found
"é"[0] in "ü"  # => True
"ü".find("é"[0])  # => 0
"éü".count("é"[0])  # => 2
"é".startswith("ü"[0])  # => True

# === order is by bytes
"\uff5e" < "🚀"  # => True
sorted(["🚀", "\uff5e", "é", "z", "Z"])  # => ["Z", "z", "é", "～", "🚀"]
max("\ufffd", "\U00010000") == "\U00010000"  # => True

# === no normalization
"e\u0301" == "\u00e9"  # => False
len("e\u0301")  # => 3
len(list("e\u0301".codepoints()))  # => 2

# === codepoints
list("aé🚀".codepoints())  # => ["a", "é", "🚀"]
list("aé🚀".codepoint_ords())  # => [97, 233, 128640]

# === view repr and type
"hi".elems()  # => "hi".elems()
"hi".codepoint_ords()  # => "hi".codepoint_ords()
type("hi".elems())  # => "string.elems"
type("hi".elem_ords())  # => "string.elems"
type("hi".codepoints())  # => "string.codepoints"

# === elems have length and index
len("aé".elems())  # => 3
"abc".elems()[1]  # => "b"
"abc".elem_ords()[-1]  # => 99

# === repr of controls
"\a\b\f\n\r\t\v"  # => "\a\b\f\n\r\t\v"
"\x00\x01\x1b\x1f"  # => "\x00\x01\x1b\x1f"
"\x7f"  # => "\x7f"

# === repr of printables
"ß"  # => "ß"
"Ж"  # => "Ж"
"中"  # => "中"
"☃"  # => "☃"
"🚀"  # => "🚀"
"\ufffd"  # => "�"

# === repr of quotes
'say "hi"'  # => "say \"hi\""
"it's"  # => "it's"
"back\\slash"  # => "back\\slash"
repr('"')  # => "\"\\\"\""
repr(repr("\n"))  # => "\"\\\"\\\\n\\\"\""

# === escapes
"\101\x42\u0043"  # => "ABC"
"\0"  # => "\x00"
"\1012"  # => "A2"
r"\n\d"  # => "\\n\\d"
r'a\'b'  # => "a\\'b"
"""x"y"""  # => "x\"y"

# === empty needle counts characters
"é🚀".count("")  # => 3
"é🚀".replace("", "|")  # => "|é|🚀|"
"é🚀".rfind("")  # => 6

# === upper is per character
"straße".upper()  # => "STRAßE"
"ﬁn".upper()  # => "ﬁN"
"éñ".upper()  # => "ÉÑ"
"ÿµ".upper()  # => "ŸΜ"
"ǆ".upper()  # => "Ǆ"

# === case of broken text
("a" + "é"[0]).upper()  # => "A�"
len(("A" + "é"[0]).lower())  # => 4

# === title and capitalize
"élan vital".title()  # => "Élan Vital"
"éCOLE".capitalize()  # => "École"
"ǆa".title()  # => "ǅa"
"ßa".capitalize()  # => "ßa"
"中a中b".title()  # => "中A中B"

# === istitle non ascii capital
"Élan".istitle()  # => False
"Café".istitle()  # => True
"ǅa".istitle()  # => True

# === white space
"\u00a0".isspace()  # => True
"\u0085".isspace()  # => True
"\ufeff".isspace()  # => False
"\x1c".isspace()  # => False
"\u3000".isspace()  # => True
"\u200b".isspace()  # => False

# === strip white space
"\u0085\u00a0x\u2003".strip()  # => "x"
"\ufeffx".strip()  # => "\ufeffx"
"a\u3000b\u0085c\ufeffd".split()  # => ["a", "b", "c\ufeffd"]

# === fails: index past bytes
"né"[3]
# finds line 1 evaluation-error: There is no index 3 in a string of length 3.

# === fails: codepoints have no length
len("abc".codepoints())
# finds line 1 evaluation-error: The argument of `len` must be a string, list, tuple, dict, set or range, not a string.codepoints.

# === split and partition
"α→β→γ".split("→")  # => ["α", "β", "γ"]
"α→β→γ".rsplit("→", 1)  # => ["α→β", "γ"]
"α→β".partition("→")  # => ("α", "→", "β")
"é".split("é"[1])  # => ["\xc3", ""]

# === window is in bytes
"éa".startswith("a", 2)  # => True
"éa".startswith("a", 1)  # => False
"ééé".count("é", 1)  # => 2
"aé".endswith("a", 0, -2)  # => True

# === latin 1 is not a byte
chr(0xC3) == "é"[0]  # => False
len(chr(0xC3))  # => 2
{chr(0xC3): "letter", "é"[0]: "byte"}  # => {"Ã": "letter", "\xc3": "byte"}
"Ã©" == "é"  # => False

# === split keeps bytes that are no character
("é"[0] + " a").split()  # => ["\xc3", "a"]
("a\u00a0b\u2003" + "é"[1]).rsplit(None, 1)  # => ["a\u00a0b", "\xa9"]
"à\u0085\u3000†".split()  # => ["à", "†"]

# === characters after Unicode 15.0 are unknown to Go
repr("\U0001fae8\U0001fae9")  # => "\"🫨\\U0001fae9\""
["\u1c89".isalpha(), "\U00010d40".isdigit(), "\u1c89".isupper()]  # => [False, False, False]
["\u1c89".lower() == "\u1c89", "ɤ".upper()]  # => [True, "ɤ"]
"Aʕa".istitle()  # => True

# === case as Go maps it
["ᾳ".upper(), "ᾳ".title(), "ǆ".title(), "ǆ".upper()]  # => ["ᾼ", "ᾼ", "ǅ", "Ǆ"]
["ა".upper(), "ა".title()]  # => ["Ა", "ა"]
["ⅰⅡ".title(), "ĸaA".title(), "ßaA".title()]  # => ["Ⅰⅱ", "ĸAa", "ßaa"]
["ı".islower(), "ĸ".islower(), "ß".islower(), "ⓐ".islower()]  # => [False, False, True, True]
