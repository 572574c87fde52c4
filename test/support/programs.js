// Random Starlark programs, with comments and line breaks in every place where they are legal.
import fc from "fast-check";

const NAMES = ["a", "b", "c", "name", "bucket", "f", "luci", "é", "class", "print", "None", "_x"];
const NUMBERS = ["0", "1", "42", "0755", "0x1F", "1.5", "2e3"];
const STRINGS = [
  ...['"a"', '"b"', "'a'", "'c'", '"a.b"', '":x"', '"//y"', '"@z"', '"B"', '""', "'say \"x\"'", '"it\\\'s"', '"é"'],
  ...["r'\\d'", '"\\d"', "'\\x41\\t'", '"""a\n  b"""', "'''a\\nb \n'''", '"a\\\nb"', "'''\"\"x\\\"'''"],
];
/** Literals that lucicfg damages or refuses. */
const HARD_LITERALS = ["1e-5", "00.5", "1.e5", "'é'", "'\\u00e9'", 'b"a"', "rb'a'", '"\\日"'];
const LEVELS = [
  ["or"],
  ["and"],
  [],
  ["<", "==", "in", "not in"],
  ["|"],
  ["^"],
  ["&"],
  ["<<"],
  ["+", "-"],
  ["*", "//", "%"],
];
const NOT_LEVEL = 2;
const MARKERS = ["keep sorted", "keep sorted", "do not sort", "buildifier: leave-alone"];

class Writer {
  text = "";
  brackets = 0;
  comments = 0;

  constructor(choices, hard) {
    this.choices = choices;
    this.hard = hard;
    this.noise = this.pick([0, 3, 8, 20]);
  }

  /** Choices run out into zeros, which always mean the simplest option, so shrinking the list shrinks the program. */
  below(limit) {
    return (this.choices.pop() ?? 0) % limit;
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  chance(percent) {
    return this.below(100) >= 100 - percent;
  }

  comment() {
    return `#${this.pick([" ", ""])}c${this.comments++}${this.chance(15) ? ` ${this.pick(MARKERS)}` : ""}`;
  }

  gap() {
    if (!this.chance(this.noise)) return " ";
    const indent = " ".repeat(this.below(7));
    if (this.brackets === 0) return this.chance(40) ? ` \\\n${indent}` : "  ";
    const kind = this.below(6);
    if (kind < 3) return `${kind === 2 ? "\n" : ""}\n${indent}`;
    return `${[" ", "\n", "\n\n"][kind - 3]}${this.comment()}\n${indent}${this.chance(25) ? this.gap() : ""}`;
  }

  token(text) {
    if (")]}".includes(text)) {
      this.text += this.gap() + text;
      this.brackets--;
      return;
    }
    this.text += (this.startsLine ? "" : this.gap()) + text;
    this.startsLine = false;
    if ("([{".includes(text)) this.brackets++;
  }

  list(count, write, trailingComma = this.chance(30)) {
    for (let i = 0; i < count; i++) {
      if (i > 0) this.token(",");
      write(i);
    }
    if (count > 0 && trailingComma) this.token(",");
  }

  bracketed(brackets, write) {
    this.token(brackets[0]);
    write();
    this.token(brackets[1]);
  }

  expression(size) {
    const kind = size > 0 ? this.below(14) : 0;
    if (kind === 13) {
      this.token("lambda");
      this.parameters(size, false);
      this.token(":");
      return this.expression(size - 1);
    }
    this.operation(size, 0);
    if (kind !== 12) return;
    this.token("if");
    this.operation(size - 1, 0);
    this.token("else");
    this.expression(size - 1);
  }

  operation(size, lowest) {
    if (size <= 0 || lowest >= LEVELS.length || !this.chance(30)) {
      while (this.chance(5)) this.token(this.pick(["-", "~"]));
      return this.primary(size);
    }
    const level = lowest + this.below(LEVELS.length - lowest);
    if (level === NOT_LEVEL) {
      this.token("not");
      return this.operation(size - 1, this.hard ? level : level + 1);
    }
    this.operation(size - 1, level);
    for (const word of this.pick(LEVELS[level]).split(" ")) this.token(word);
    this.operation(size - 1, level + 1);
  }

  tuple(size) {
    this.list(this.chance(8) ? 2 : 1, () => this.expression(size), false);
  }

  primary(size) {
    const kind = this.below(size > 0 ? 14 : 6);
    const inner = () => this.expression(size - 1);
    if (kind === 5) return this.token(this.pick(this.hard ? [...NUMBERS, ...HARD_LITERALS] : NUMBERS));
    if (kind < 3) this.token(this.pick(NAMES));
    else if (kind < 5) this.token(this.pick(STRINGS));
    else if (kind === 6) this.bracketed("()", inner);
    else if (kind === 7) this.bracketed("()", () => this.list(this.below(3), inner, true));
    else if (kind === 8) this.bracketed("[]", () => this.list(this.below(4), inner));
    else if (kind === 9) this.bracketed("[]", () => this.list(this.below(6), () => this.primary(0)));
    else if (kind === 10) this.bracketed("{}", () => this.list(this.below(3), () => this.entry(size)));
    else if (kind === 11) this.bracketed("{}", () => this.list(1 + this.below(2), inner));
    else if (kind === 12) this.comprehension(size);
    else this.token("f");
    while (size > 0 && this.chance(35)) this.suffix(size);
  }

  entry(size) {
    this.expression(size - 2);
    this.token(":");
    this.expression(size - 1);
  }

  comprehension(size) {
    const isDict = this.chance(30);
    this.bracketed(isDict ? "{}" : "[]", () => {
      if (isDict) this.entry(size);
      else this.expression(size - 1);
      for (let i = this.below(3), first = true; i >= 0; i--, first = false) {
        if (first || this.chance(40)) this.loopTargets();
        else this.token("if");
        this.operation(size - 1, 0);
      }
    });
  }

  loopTargets() {
    const names = () => this.list(1 + this.below(2), () => this.token(this.pick(NAMES)), false);
    this.token("for");
    if (this.chance(20)) this.bracketed(this.pick(["()", "[]"]), names);
    else names();
    this.token("in");
  }

  suffix(size) {
    const kind = this.below(6);
    if (kind < 2) {
      this.token(".");
      this.token(this.pick(NAMES));
    } else if (kind < 5) {
      this.bracketed("()", () => this.list(this.below(4), () => this.argument(size)));
    } else {
      this.bracketed("[]", () => {
        const colons = this.below(3);
        if (colons === 0) return this.tuple(size - 1);
        for (let i = 0; i <= colons; i++) {
          if (i > 0) this.token(":");
          if (this.chance(60)) this.expression(size - 2);
        }
      });
    }
  }

  argument(size) {
    const kind = this.below(10);
    if (kind >= 8) this.token(kind === 8 ? "*" : "**");
    else if (kind >= 4) for (const text of [this.pick(NAMES), "="]) this.token(text);
    this.expression(size - 1);
  }

  parameters(size, annotated) {
    const write = () => {
      const stars = this.pick(["", "", "", "*", "**"]);
      if (stars) this.token(stars);
      if (stars === "*" && this.chance(30)) return;
      this.token(this.pick(NAMES));
      for (const lead of [annotated && this.chance(10) && ":", !stars && this.chance(40) && "="].filter(Boolean)) {
        this.token(lead);
        this.operation(size - 1, 0);
      }
    };
    this.list(this.below(4), write, annotated && this.chance(30));
  }

  simpleStatement() {
    const kind = this.below(12);
    if (kind === 0) return this.token(this.pick(["pass", "break", "return"]));
    if (kind === 1) {
      this.token("load");
      const item = (i) => {
        if (i > 0 && this.chance(30)) for (const text of [this.pick(["a", "b", "z"]), "="]) this.token(text);
        this.token(this.pick(['"a"', "'b'", '"c"', 'r"B"']));
      };
      return this.bracketed("()", () => this.list(2 + this.below(3), item));
    }
    if (kind === 2) this.token("return");
    if (kind >= 6) {
      this.list(this.chance(10) ? 2 : 1, () => this.primary(this.chance(20) ? 1 : 0), false);
      this.token(this.pick(["=", "=", "=", "+=", "&="]));
    }
    this.tuple(3);
  }

  endLine(indent) {
    this.text += `${this.chance(this.noise) ? ` ${this.comment()}` : ""}\n`;
    this.commentLines(indent);
  }

  commentLines(indent) {
    while (this.chance(this.noise * 2)) {
      this.text += this.chance(50)
        ? `${" ".repeat(this.chance(50) ? indent : this.below(9))}${this.comment()}\n`
        : "\n";
    }
  }

  startLine(indent, keyword) {
    this.text += " ".repeat(indent);
    this.startsLine = true;
    if (keyword) this.token(keyword);
  }

  simpleLine(indent) {
    this.simpleStatement();
    if (this.chance(8)) {
      this.token(";");
      this.simpleStatement();
    }
    this.endLine(indent);
  }

  body(indent, depth, isFunction) {
    this.token(":");
    if (this.chance(15)) return this.simpleLine(indent);
    const inner = indent + this.pick([4, 2, 8]);
    this.endLine(inner);
    if (isFunction && this.chance(30)) {
      this.startLine(inner, `"""Doc. \n\n${" ".repeat(inner + this.below(3))}More. \n${" ".repeat(inner)}"""`);
      this.endLine(inner);
    }
    for (let i = this.below(2); i >= 0; i--) this.statement(inner, depth + 1);
  }

  statement(indent, depth) {
    const kind = depth < 3 ? this.below(10) : 0;
    if (kind < 7) {
      this.startLine(indent);
      return this.simpleLine(indent);
    }
    if (kind === 7) {
      this.startLine(indent, "def");
      this.token("f");
      this.bracketed("()", () => this.parameters(2, true));
      if (this.chance(10)) for (const text of ["->", "int"]) this.token(text);
      return this.body(indent, depth, true);
    }
    this.startLine(indent, kind === 8 && "if");
    if (kind === 9) this.loopTargets();
    this.tuple(2);
    this.body(indent, depth);
    while (kind === 8 && this.chance(30)) {
      this.startLine(indent, "elif");
      this.expression(1);
      this.body(indent, depth);
    }
    if (kind === 8 && this.chance(50)) {
      this.startLine(indent, "else");
      this.body(indent, depth);
    }
  }
}

/** With `hard`, programs also hold what lucicfg is known to get wrong. */
export function programs({ hard }) {
  return fc.array(fc.noBias(fc.nat(9999)), { maxLength: 700, size: "max" }).map((choices) => {
    const writer = new Writer(choices.toReversed(), hard);
    writer.commentLines(0);
    for (let i = writer.below(3); i >= 0; i--) writer.statement(0, 0);
    return writer.text;
  });
}
