import { randomSource } from "./reference.js";

const TOKEN =
  /#.*|[rb]*(?:"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*')|\\?\n *| +|[^]/g;

/** The same program with other spacing, indentation and quotes. */
export function scramble(text: string, seed: number): string {
  const below = randomSource(seed);
  const stretch = 1 + below(3);
  let depth = 0;
  return text.replace(TOKEN, (token) => {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    if (token.startsWith("\n"))
      return `\n${" ".repeat(depth > 0 ? below(12) : Math.ceil(((token.length - 1) * stretch) / 2))}`;
    if (token.startsWith(" ")) return " ".repeat(1 + below(3));
    if (token === "," || token === "(") return token + " ".repeat(below(3));
    return /^"[ !#-&(-[\]-~]*"$/.test(token) && below(2) === 0 ? `'${token.slice(1, -1)}'` : token;
  });
}
