const times = (count, make, separator = "") => Array.from({ length: count }, (_, index) => make(index)).join(separator);

/** Texts that grow in one direction only. At scale 1 they have the sizes that docs/safety.md names. */
export const LARGE_INPUTS = {
  "a run of comments": (scale) => `def f():\n    g()\n\n${"    # A note.\n".repeat(40_000 * scale)}    h()\n`,
  "comments in a list": (scale) => `x = [\n${"# A note.\n1,  # Another.\n".repeat(10_000 * scale)}]\n`,
  "a chain of operators": (scale) => `x = ${times(10_000 * scale, () => '"a"', "+")}\n`,
  "a chain of calls": (scale) => `x = luci${".b()".repeat(10_000 * scale)}\ny=1\n`,
  "a chain of members": (scale) => `x=luci${".b".repeat(10_000 * scale)}\n`,
  "a chain of conditionals": (scale) => `x=${"1 if a else ".repeat(10_000 * scale)}2\n`,
  "a chain of elif": (scale) =>
    `def f(a):\n  if a:\n    b = 0\n${times(10_000 * scale, (index) => `  elif a == ${index}:\n    b = 1\n`)}  return b\n`,
  "a long list": (scale) => `x = [${times(100_000 * scale, (index) => index, ",")}]\n`,
  "an unsorted dict": (scale) =>
    `x = {\n${times(10_000 * scale, (index) => `"k${(index * 7919) % 1_000_003}": 1,  # Why.\n`)}}\n`,
  "a long string": (scale) => `x = '${"a\\n".repeat(1_700_000 * scale)}'\n`,
  "one line with many findings": (scale) =>
    `${times(5000 * scale, (index) => `myName${index} = "${"é".repeat(90)}"`, "; ")}\n`,
  "many unused names": (scale) =>
    `load("m", ${times(5000 * scale, (index) => `"a${index}"`, ", ")})\ndef f():\n${times(5000 * scale, (index) => `    v${index} = b${index}\n`)}`,
  "many loads": (scale) => times(2000 * scale, (index) => `load("//m${index % 7}.star", "a${index}")\nf(a${index})\n`),
  "many directives": (scale) =>
    times(
      5000 * scale,
      (index) => `myName${index} = 1  # buildifier: disable=${index % 2 ? "load" : "name-conventions"}\n`,
    ),
  "many misspelt names": (scale) =>
    `load("//a.star", ${times(1500 * scale, (index) => `"biulder_${index}"`, ", ")})\n${times(1500 * scale, (index) => `builder_${index} = bulder_${index}\n`)}`,
  "every line changed": (scale) => times(20_000 * scale, (index) => `x${index}=[\n]\n`),
};
