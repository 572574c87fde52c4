# === merge defaults
DEFAULTS = {"os": "linux", "cores": 8, "tags": ["ci"], "props": {"goma": True}}

def merged(**overrides):
    out = dict(DEFAULTS)
    for key, value in overrides.items():
        if value == None:
            out.pop(key, None)
        elif type(value) == "dict":
            out[key] = out.get(key, {}) | value
        elif type(value) == "list":
            out[key] = out.get(key, []) + value
        else:
            out[key] = value
    return out

[merged(os = "mac", tags = ["slow"], cores = None), merged(props = {"jobs": 50}, ssd = True), DEFAULTS]  # => [{"os": "mac", "tags": ["ci", "slow"], "props": {"goma": True}}, {"os": "linux", "cores": 8, "tags": ["ci"], "props": {"goma": True, "jobs": 50}, "ssd": True}, {"os": "linux", "cores": 8, "tags": ["ci"], "props": {"goma": True}}]

# === builder matrix
SYSTEMS = ["linux", "mac", "win"]
CPUS = {"x64": 64, "x86": 32, "arm64": 64}
SKIP = set([("mac", "x86"), ("win", "arm64")])

def name(os, cpu, debug):
    parts = [os.capitalize(), cpu if cpu != "x64" else None, "(dbg)" if debug else ""]
    return " ".join([p for p in parts if p])

[
    name(os, cpu, debug)
    for os in SYSTEMS
    for cpu, bits in CPUS.items()
    if (os, cpu) not in SKIP
    for debug in (False, True)
    if bits == 64 or not debug
]  # => ["Linux", "Linux (dbg)", "Linux x86", "Linux arm64", "Linux arm64 (dbg)", "Mac", "Mac (dbg)", "Mac arm64", "Mac arm64 (dbg)", "Win", "Win (dbg)", "Win x86"]

# === cartesian product
def product(**axes):
    rows = [{}]
    for axis, values in axes.items():
        rows = [dict(row, **{axis: value}) for row in rows for value in values]
    return rows

def label(row):
    return "{os}-{mode}-py{python}".format(**row)

ROWS = product(os = ["win", "mac"], python = [3.8, 3.10], mode = ("rel",))
[label(row) for row in ROWS]  # => ["win-rel-py3.8", "win-rel-py3.1", "mac-rel-py3.8", "mac-rel-py3.1"]
ROWS[-1]  # => {"os": "mac", "python": 3.1, "mode": "rel"}

# === shared default is changed by plus equals
BASE = {"caches": ["git"]}

def builder(name, extra = ()):
    spec = dict(BASE, name = name)
    spec["caches"] += extra
    return spec

first = builder("a", ["xcode"])
second = builder("b", ("gradle",))
first  # => {"caches": ["git", "xcode", "gradle"], "name": "a"}
second  # => {"caches": ["git", "xcode", "gradle"], "name": "b"}
BASE  # => {"caches": ["git", "xcode", "gradle"]}

# === flatten properties
def flatten(tree):
    flat = {}
    level = [("", tree)]
    for _ in range(5):
        deeper = []
        for prefix, node in level:
            for key in sorted(node):
                path = (prefix + "." + key).lstrip(".")
                if type(node[key]) == type({}):
                    deeper.append((path, node[key]))
                else:
                    flat[path] = node[key]
        level = deeper
    return flat

flatten({"gn": {"args": {"lto": True}, "out": "Release"}, "retries": 2, "empty": {}})  # => {"retries": 2, "gn.out": "Release", "gn.args.lto": True}

# === console categories
BUILDERS = [
    ("win-rel", "win|x64"),
    ("linux-asan", "linux|san"),
    ("linux-rel", "linux"),
    ("win-arm", "win|arm"),
    ("linux-tsan", "linux|san"),
]
ORDER = ["win", "linux"]

def position(entry):
    head, _, rest = entry[1].partition("|")
    return (ORDER.index(head), rest)

def console():
    groups = {}
    for name, category in sorted(BUILDERS, key = position):
        groups.setdefault(category, []).append(name.rsplit("-", 1)[-1][:3])
    return groups

console()  # => {"win|arm": ["arm"], "win|x64": ["rel"], "linux": ["rel"], "linux|san": ["asa", "tsa"]}

# === version order
def parse(version):
    core, _, pre = version.removeprefix("v").partition("-")
    numbers = [int(part) for part in core.split(".")]
    return tuple((numbers + [0, 0])[:3]), not pre, pre

VERSIONS = ["v1.10.0", "1.9", "v1.10.0-rc1", "2", "1.9.0", "v1.10.0-beta"]
{
    "newest first": sorted(VERSIONS, key = parse, reverse = True),
    "oldest": min(VERSIONS, key = parse),
    "parsed": parse(VERSIONS[2]),
}  # => {"newest first": ["2", "v1.10.0", "v1.10.0-rc1", "v1.10.0-beta", "1.9", "1.9.0"], "oldest": "1.9", "parsed": ((1, 10, 0), False, "rc1")}

# === staggered schedules
def two(n):
    return ("0" + str(n))[-2:]

def schedule(name, every):
    spread = hash(name)
    hours = range(spread % every, 24, every)
    return struct(
        cron = "%d %s * * *" % (spread % 60, ",".join([str(h) for h in hours])),
        first = two(hours[0]) + ":" + two(spread % 60),
    )

{name: schedule(name, 8) for name in ["nightly-docs", "roll-deps", "fuzz-corpus-sync"]}  # => {"nightly-docs": struct(cron = "31 3,11,19 * * *", first = "03:31"), "roll-deps": struct(cron = "12 4,12,20 * * *", first = "04:12"), "fuzz-corpus-sync": struct(cron = "10 2,10,18 * * *", first = "02:10")}

# === timeouts
BASE = 40 * time.minute
PERCENT = {"asan": 250, "dbg": 133}

def timeout(name):
    total = BASE
    for word in name.split("-"):
        total = total * PERCENT.get(word, 100) / 100
    return min(total, 2 * time.hour)

[
    (name, timeout(name), timeout(name) // time.second)
    for name in ["linux-rel", "linux-dbg", "linux-asan", "linux-asan-dbg"]
]  # => [("linux-rel", 40m0s, 2400), ("linux-dbg", 53m12s, 3192), ("linux-asan", 1h40m0s, 6000), ("linux-asan-dbg", 2h0m0s, 7200)]

# === dimensions
def dimensions(**kwargs):
    out = []
    for key in sorted(kwargs):
        values = kwargs[key]
        if values == None:
            continue
        if type(values) not in ("list", "tuple"):
            values = [values]
        for value in values:
            if type(value) == "bool":
                value = int(value)
            out.append("%s:%s" % (key, value))
    return out

dimensions(pool = "luci.ci", os = ("Mac-14", "Mac-15"), ssd = False, cores = 0, gpu = None, GCE = True)  # => ["GCE:1", "cores:0", "os:Mac-14", "os:Mac-15", "pool:luci.ci", "ssd:0"]

# === wrapper chain
def base(*, name, bucket, properties = None, **rest):
    return struct(id = bucket + "/" + name, properties = properties or {}, rest = rest)

def ci(name, **kwargs):
    kwargs.setdefault("bucket", "ci")
    kwargs.setdefault("priority", 30)
    return base(name = name, **kwargs)

def mac(name, xcode = "16a", **kwargs):
    properties = dict(kwargs.pop("properties", {}), xcode = xcode)
    return ci("mac-" + name, os = "Mac", properties = properties, **kwargs)

[ci("docs"), mac("rel", priority = 20, properties = {"xcode": "old", "lto": True}), mac("try", "15c", bucket = "try")]  # => [struct(id = "ci/docs", properties = {}, rest = {"priority": 30}), struct(id = "ci/mac-rel", properties = {"xcode": "16a", "lto": True}, rest = {"os": "Mac", "priority": 20}), struct(id = "try/mac-try", properties = {"xcode": "15c"}, rest = {"os": "Mac", "priority": 30})]

# === registry closure
def registry():
    entries = {}

    def add(name, **fields):
        if name in entries:
            return False
        entries[name] = struct(index = len(entries), **fields)
        return True

    def select(test):
        return [name for name, entry in entries.items() if test(entry)]

    return struct(add = add, select = select)

tests = registry()
other = registry()
added = [tests.add("unit", shards = 4), tests.add("e2e", shards = 1), tests.add("unit", shards = 9), other.add("unit", shards = 2)]
[added, tests.select(lambda e: e.shards > 1), tests.select(lambda e: e.index == 1)]  # => [[True, True, False, True], ["unit"], ["e2e"]]

# === sentinel defaults
UNSET = struct(unset = True)
DEFAULTS = struct(pool = "ci", retries = 2, notify = ["team"])

def resolve(pool = UNSET, retries = UNSET, notify = UNSET):
    given = dict(pool = pool, retries = retries, notify = notify)
    return {
        key: getattr(DEFAULTS, key) if given[key] == UNSET else given[key]
        for key in dir(DEFAULTS)
    }

resolve()  # => {"notify": ["team"], "pool": "ci", "retries": 2}
resolve(retries = 0, notify = [])  # => {"notify": [], "pool": "ci", "retries": 0}
resolve(None)  # => {"notify": ["team"], "pool": None, "retries": 2}

# === balanced shards
SECONDS = {"net": 310, "ui": 120, "base": 120, "gpu": 455, "media": 95, "sql": 10}

def shard(costs, count):
    bins = [{"tests": [], "total": 0} for _ in range(count)]
    for name, cost in sorted(costs.items(), key = lambda item: item[1], reverse = True):
        lightest = min(bins, key = lambda b: b["total"])
        lightest["tests"].append(name)
        lightest["total"] += cost
    return [(b["tests"], b["total"] / 60, -(-b["total"] // 60)) for b in bins]

shard(SECONDS, 3)  # => [(["gpu"], 7.583333333333333, 8), (["net", "sql"], 5.333333333333333, 6), (["ui", "base", "media"], 5.583333333333333, 6)]

# === path filters
SPECIAL = "\\.+?()[]{}|^$"

def to_regexp(glob):
    pieces = []
    for piece in glob.split("**"):
        text = ""
        for char in piece.elems():
            text += "[^/]*" if char == "*" else "\\" + char if char in SPECIAL else char
        pieces.append(text)
    return ".+".join(pieces)

[to_regexp(g) for g in ["docs/**", "**/*.md", "c++/(é)/$x"]]  # => ["docs/.+", ".+/[^/]*\\.md", "c\\+\\+/\\(é\\)/\\$x"]

# === acl table
GRANTS = [
    struct(roles = ["reader"], groups = "all"),
    struct(roles = ["reader", "triggerer"], groups = ["committers", "bots"]),
    struct(roles = ["owner", "triggerer"], groups = ("admins", "bots")),
]

def listed(value):
    return [value] if type(value) == "string" else list(value)

def by_group():
    table = {}
    for grant in GRANTS:
        for group in listed(grant.groups):
            table[group] = table.get(group, set()) | set(grant.roles)
    return table

by_group()  # => {"all": set(["reader"]), "committers": set(["reader", "triggerer"]), "bots": set(["reader", "triggerer", "owner"]), "admins": set(["owner", "triggerer"])}

# === feature mask
FEATURES = {name: 1 << (i * 21) for i, name in enumerate(["asan", "lto", "pgo", "cfi"])}

def mask(*names):
    bits = 0
    for name in names:
        if name.startswith("-"):
            bits &= ~FEATURES[name[1:]]
        else:
            bits |= FEATURES[name]
    return bits

MASK = mask("asan", "cfi", "lto", "pgo", "-lto")
MASK  # => 9223376434901286913
"0x%X" % MASK  # => "0x8000040000000001"
[name for name, bit in FEATURES.items() if MASK & bit]  # => ["asan", "pgo", "cfi"]

# === short name with digest
def digest(text):
    h = 0xcbf29ce484222325
    for byte in text.elem_ords():
        h = (h ^ byte) * 0x100000001b3 % (1 << 64)
    return "%x" % h

def shorten(name, limit = 20):
    if len(name) <= limit:
        return name
    return name[:limit - 7].rstrip("-") + "-" + digest(name)[-6:]

[shorten(n) for n in ["linux-rel", "android-arm64-cronet-debug", "größenprüfung-lang"]]  # => ["linux-rel", "android-arm64-d001c3", "größenprüf-51e9c6"]

# === aligned table
ROWS = [("builder", "owner", "pct"), ("mac-rel", "Zoë", 100), ("win", "Al", 2.5)]

def width(cell):
    return len(list(str(cell).codepoints()))

def render(rows):
    widths = [max([width(cell) for cell in column]) for column in zip(*rows)]
    lines = []
    for row in rows:
        cells = [str(cell) + " " * (w - width(cell)) for cell, w in zip(row, widths)]
        lines.append(" | ".join(cells).rstrip())
    lines.insert(1, "-+-".join(["-" * w for w in widths]))
    return lines

render(ROWS)  # => ["builder | owner | pct", "--------+-------+----", "mac-rel | Zoë   | 100", "win     | Al    | 2.5"]

# === parse owners text
TEXT = """
# Reviewers
ana@example.com   # lead
 bo@example.org\r
per-file *.star = cy@example.com,ana@example.com
"""

def parse(text):
    owners = {}
    for number, line in enumerate(text.splitlines(), 1):
        line = line.split("#")[0].strip()
        if not line:
            continue
        pattern, _, people = line.removeprefix("per-file ").rpartition("=")
        for person in people.split(","):
            owners.setdefault(pattern.strip() or "*", []).append((person.strip().split("@")[0], number))
    return owners

parse(TEXT)  # => {"*": [("ana", 3), ("bo", 4)], "*.star": [("cy", 5), ("ana", 5)]}

# === mixins
def with_tags(*tags):
    return lambda spec: spec + struct(tags = spec.tags + list(tags))

def scaled(factor):
    def apply(spec):
        return spec + struct(cores = int(spec.cores * factor), scale = factor)

    return apply

def build(name, *mixins):
    spec = struct(name = name, cores = 6, tags = [])
    for mixin in mixins:
        spec = mixin(spec)
    return spec

build("a")  # => struct(cores = 6, name = "a", tags = [])
build("b", with_tags("x", "y"), scaled(1.25), with_tags("z"), scaled(2))  # => struct(cores = 14, name = "b", scale = 2, tags = ["x", "y", "z"])

# === recipe properties json
def properties(name, experiments = {}, **extra):
    props = {"builder_group": name.split("-")[0], "$recipe_engine/path": struct(cache = "/b/c")}
    props.update(extra)
    enabled = {key: pct / 100 for key, pct in experiments.items() if pct}
    if enabled:
        props["experiments"] = enabled
    return json.indent(json.encode(props), indent = " ").splitlines()

[
    properties("mac-rel", {"use_siso": 100, "old": 0, "new_ui": 5}, targets = ("all",)),
    properties("docs"),
]  # => [["{", " \"$recipe_engine/path\": {", "  \"cache\": \"/b/c\"", " },", " \"builder_group\": \"mac\",", " \"experiments\": {", "  \"new_ui\": 0.05,", "  \"use_siso\": 1.0", " },", " \"targets\": [", "  \"all\"", " ]", "}"], ["{", " \"$recipe_engine/path\": {", "  \"cache\": \"/b/c\"", " },", " \"builder_group\": \"docs\"", "}"]]

# === unique short names
def initials(name):
    words = name.replace("_", " ").replace("-", " ").split()
    return "".join([w if w.isdigit() else w[0] for w in words]).lower()

def assign(names):
    used = {}
    out = {}
    for name in names:
        short = initials(name)
        used[short] = used.get(short, 0) + 1
        out[name] = short + (chr(ord("a") + used[short] - 1) if used[short] > 1 else "")
    return out

assign(["Linux Rel", "linux_riscv", "Win 11 - Dbg", "linux-rust", "Mac"])  # => {"Linux Rel": "lr", "linux_riscv": "lrb", "Win 11 - Dbg": "w11d", "linux-rust": "lrc", "Mac": "m"}

# === fails: drops empty values while iterating
def clean(spec):
    for key in spec:
        if spec[key] == None:
            spec.pop(key)
    return spec

def builder(name, os = None, cpu = None):
    return clean({"name": name, "os": os, "cpu": cpu})

[builder("a", "mac", "arm"), builder("b", "win")]
# finds line 10 evaluation-error: This dict cannot be changed while a loop goes over it. Loop over a copy.

# === fails: recursive merge
def merge(base, patch):
    out = dict(base)
    for key, value in patch.items():
        if type(value) == "dict" and key in out:
            out[key] = merge(out[key], value)
        else:
            out[key] = value
    return out

FLAT = merge({"a": 1}, {"b": {"c": 2}})
merge(FLAT, {"b": {"d": 3}})
# finds line 5 recursive-call: `merge` calls itself, which Starlark forbids. Use a `for` loop.

# === fails: wrapper passes keyword twice
def base(name, **fields):
    return dict(fields, name = name)

def ci(name, **kwargs):
    return base(name, bucket = "ci", **kwargs)

SPECS = {
    "linux": {"cores": 8},
    "linux-try": {"cores": 8, "bucket": "try"},
}
[ci(name, **spec) for name, spec in SPECS.items()]
# finds line 9 evaluation-error: `bucket` is passed twice: by name, and in what `**` unpacks. Pass it once.

# === fails: half shards is a float
def shard_names(suite, shards):
    return ["%s-%d" % (suite, i) for i in range(shards)]

def plan(suites, quick):
    names = []
    for suite, shards in suites.items():
        names += shard_names(suite, shards / 2 if quick else shards)
    return names

FULL = plan({"unit": 4}, False)
FULL + plan({"unit": 4}, True)
# finds line 11 evaluation-error: An argument of `range` must be an int, not a float.
