// Random programs over a few names, dense with what the checks look for.
import fc from "fast-check";

const NAMES = ["a", "b", "_c", "l", "myName", "ctx", "f", "_g"];
const ATOMS = ['"s"', "1", "2", "1.5", "[]", "{}", "None", "depset()", '"skylark"'];
const COMMENTS = [
  "note",
  "@unused",
  "Skylark",
  "@unsorted-dict-items",
  "buildifier: disable=unused-variable",
  "buildifier: disable=load",
  "buildifier: disable=no-effect",
];

function program(choices) {
  const below = (limit) => (choices.pop() ?? 0) % limit;
  const pick = (options) => options[below(options.length)];
  const several = (most, make) => Array.from({ length: 1 + below(most) }, make);
  let comments = 0;
  const comment = () => `# c${comments++} ${pick(COMMENTS)}`;
  const name = () => pick(NAMES);
  const items = (parts) =>
    below(5) < 4
      ? parts.join(", ")
      : `\n${parts.map((part) => pick([`${part},\n`, `${part},  ${comment()}\n`, `${comment()}\n${part},\n`])).join("")}`;

  const expression = (size) => {
    const inner = () => expression(size - 1);
    if (size <= 0) return below(2) ? pick(ATOMS) : name();
    return pick([
      name,
      () => pick(ATOMS),
      () => `${inner()} ${pick(["+", "/", "|", "%", "*"])} ${inner()}`,
      () => `(${inner()})`,
      () => `[${inner()}]`,
      () => `${pick(["f", "_g", "len", "any", "zip", "depset", "str", "int", "a.union"])}(${inner()})`,
      () => `getattr(${pick(["", "x = "])}${inner()}, ${pick(["", "name = "])}${inner()})`,
      () => `{${items(several(3, () => `${pick(['"b"', '"a"', '"_z"', "a"])}: ${inner()}`))}}`,
      () => `[${inner()} for ${name()} in ${inner()}]`,
      () => `(lambda ${name()}: ${inner()})`,
      () => `${name()}.${name()}`,
    ])();
  };

  const simple = (depth) =>
    pick([
      () => `${name()} = ${expression(2)}`,
      () => `${name()} = ${expression(1)}`,
      () => `${name()}, ${name()} = ${expression(1)}`,
      () => `${name()} ${pick(["+=", "+=", "/=", "|="])} ${expression(1)}`,
      () => expression(2),
      () => pick(depth > 0 ? ["return", `return ${expression(1)}`, "continue", 'fail("x")'] : ["package()", "f()"]),
      () =>
        depth > 0
          ? "pass"
          : `load(${items([pick(['"//b.star"', '"//a.star"', '"@c//:d.star"']), ...several(3, () => pick([`"${name()}"`, `${name()} = "z"`]))])})`,
    ])();

  const block = (depth) => several(depth === 0 ? 7 : 3, () => statement(depth)).join("");
  const statement = (depth) => {
    const indent = "    ".repeat(depth);
    const above = below(8) === 7 ? `${indent}${comment()}\n${pick(["", "", "\n"])}` : "";
    const kind = below(depth < 3 ? 10 : 6);
    if (kind < 6)
      return `${above}${indent}${simple(depth)}${below(12) === 11 ? `; ${simple(depth)}` : ""}${below(10) === 9 ? `  ${comment()}` : ""}\n`;
    if (kind === 6) return `${above}${indent}for ${name()} in ${expression(1)}:\n${block(depth + 1)}`;
    if (kind === 7)
      return `${above}${indent}if ${name()}:\n${block(depth + 1)}${below(2) ? `${indent}${pick(["else", "elif a"])}:\n${block(depth + 1)}` : ""}`;
    const parameters = [...new Set(several(2, name))].map((each, index) =>
      index > 0 && below(2) ? `${each} = ${expression(0)}` : each,
    );
    const docstring = pick([
      "",
      "",
      `"""Doc."""`,
      `"""Doc.\n\n${indent}    ${pick(["Args", "Arguments"])}:\n${indent}      ${name()}: it.\n${indent}    """`,
    ]);
    return `${above}${indent}def ${name()}(${parameters.join(", ")}):\n${docstring && `${indent}    ${docstring}\n`}${block(depth + 1)}`;
  };
  return block(0);
}

export const lintablePrograms = fc
  .array(fc.noBias(fc.nat(9999)), { maxLength: 500, size: "max" })
  .map((choices) => program(choices.toReversed()));
