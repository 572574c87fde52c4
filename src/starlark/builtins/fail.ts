import { shortened } from "../../base/wording.js";
import { FailError, ifKnown, type MistakeDetails } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import { textOf } from "../values/make.js";
import { strOf } from "../values/print.js";
import type { Value } from "../values/value.js";

/** What `fail` does. @param parts Of its message. @throws FailError */
export function failWith(
  thread: Thread,
  parts: readonly Value[],
  separator: Value,
  details: MistakeDetails = {},
): never {
  const shown = parts.map((part) => ifKnown(() => strOf(part, thread.budget)) ?? "(unknown)");
  const lines = textOf(shown.join(separator.type === "string" ? separator.value : " ")).split("\n");
  const text = lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" ");
  const message = `The configuration calls \`fail\`${text ? `: ${shortened(text, 500)}` : "."}`;
  thread.report(message, thread.here, { mentioned: parts, ...details });
  throw new FailError("the program has failed");
}
