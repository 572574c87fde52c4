import type { Hunk } from "../base/line-diff.js";
import { utf8Bytes } from "../base/order.js";
import { type Regenerated } from "../run/outputs/regenerate.js";
import { visible } from "./escape.js";
import { diffLine, type Style } from "./style.js";

/**
 * The unified diff of one file, as `git apply` takes it. The hunks hold the bytes of the file as it is stored, one in
 * each character. With a style, the result is for reading instead: coloured, and with control characters made visible.
 */
export function unifiedDiff(
  path: string,
  hunks: readonly Hunk[],
  style: Style | undefined,
  change: Regenerated["change"] = "changed",
): Buffer {
  const body = hunks.flatMap(({ header, lines }) => [
    header,
    ...lines.flatMap((line) => (line.endsWith("\n") ? line.slice(0, -1) : [line, "\\ No newline at end of file"])),
  ]);
  const [before, after] = [label(`a/${path}`), label(`b/${path}`)];
  const heading =
    body.length === 0
      ? [
          `diff --git ${before.trimEnd()} ${after.trimEnd()}`,
          `${change === "added" ? "new" : "deleted"} file mode 100644`,
        ]
      : [`--- ${change === "added" ? "/dev/null" : before}`, `+++ ${change === "deleted" ? "/dev/null" : after}`];
  const lines = [...heading, ...body];
  if (!style) return Buffer.from(`${lines.join("\n")}\n`, "latin1");
  const readable = (line: string): string =>
    Buffer.from(line, "latin1")
      .toString()
      .replace(/[^\t]+/g, visible);
  return Buffer.from(
    lines
      .map((line, index) => `${index < 2 ? style.bold(readable(line)) : diffLine(style, readable(line))}\n`)
      .join(""),
  );
}

/** git ends a name that has a space with a tab, and quotes one that has worse. */
function label(path: string): string {
  const bytes = utf8Bytes(path);
  if (visible(path) === path && !/["\\]/.test(path)) return path.includes(" ") ? `${bytes}\t` : bytes;
  return `"${bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}
