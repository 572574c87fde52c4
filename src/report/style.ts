import { loadPackage } from "../base/packages.js";

export type Style = Readonly<Record<"bold" | "dim" | "red" | "green" | "yellow" | "cyan", (text: string) => string>>;

const same = (text: string): string => text;

export const PLAIN: Style = { bold: same, dim: same, red: same, green: same, yellow: same, cyan: same };

export async function coloured(): Promise<Style> {
  const { Chalk } = await loadPackage("./bin/import.js").importModule("chalk");
  return new Chalk({ level: 1 });
}

export function diffLine(style: Style, line: string): string {
  if (line.startsWith("@@")) return style.cyan(line);
  return line.startsWith("-") ? style.red(line) : line.startsWith("+") ? style.green(line) : line;
}
