import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { didYouMean } from "../../src/base/suggest.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringsOf } from "../../src/lucicfg/advice.js";
import { KINDS } from "../../src/lucicfg/graph/kinds.js";
import { fieldOf, itemsOf } from "../../src/lucicfg/parts.js";
import { isWrittenInCall } from "../../src/lucicfg/places.js";
import { NONE, textIn } from "../../src/starlark/values/make.js";
import { type Value } from "../../src/starlark/values/value.js";
import { exampleWith } from "../example-project.js";

const FAMILIES: Readonly<Record<string, string>> = {
  linux: "Linux",
  ubuntu: "Ubuntu",
  debian: "Debian",
  mac: "Mac",
  macos: "Mac",
  win: "Windows",
  windows: "Windows",
};
const CPUS: ReadonlyMap<string, string> = new Map([
  ["x86_64", "x86-64"],
  ["amd64", "x86-64"],
  ["aarch64", "arm64"],
]);
const PLATFORM_PARTS: Readonly<Record<string, string>> = {
  darwin: "mac",
  macos: "mac",
  win: "windows",
  arm: "armv6l",
  x64: "amd64",
  x86: "386",
  x86_64: "amd64",
  aarch64: "arm64",
};

/** For each dimension that bots report in a fixed form: how they would spell a value. */
const SPELLINGS: ReadonlyMap<string, (value: string) => string> = new Map([
  ["os", spelledOs],
  ["cpu", (value) => CPUS.get(value) ?? value],
  [
    "cipd_platform",
    (value) =>
      value.replace(
        /^(?:darwin|macos|win)(?=-)|(?<=-)(?:arm|x64|x86|x86_64|aarch64)$/g,
        (part) => PLATFORM_PARTS[part] ?? part,
      ),
  ],
]);

export const impossibleDimensions = defineCheck({
  name: "impossible-dimensions",
  group: "suspicious",
  default: "advice",
  summary: "A builder asks for a dimension that bots spell differently, or for a Mac model on another system.",
  why: "No bot matches, so each build waits until it expires.",
  example: exampleWith(
    (os) => `luci.builder(name = "linux", bucket = "ci", executable = "build", dimensions = {"os": "${os}"})`,
    "ubuntu-22.04",
    "Ubuntu-22.04",
  ),
  fix: { safety: "unsafe", does: "Writes the value as bots spell it, if the wrong one is a literal." },
  applies: isLucicfgModule,
  isEvaluated: true,
  judge({ graph, report }) {
    for (const node of graph.ofKind(KINDS.BUILDER, KINDS.DYNAMIC_BUILDER_TEMPLATE)) {
      const { trace } = node.declaration;
      for (const table of [node.prop("dimensions"), node.prop("shadow_dimensions")]) {
        const valuesOf = (key: string): Value[] =>
          table.type === "dict"
            ? itemsOf(table.known.get(key)?.value ?? NONE).map((each) => fieldOf(each, "value"))
            : [];
        for (const [key, spelled] of SPELLINGS) {
          for (const { value, text } of valuesOf(key).flatMap(stringsOf)) {
            const likely = text.split("|").map(spelled).join("|");
            if (likely !== text)
              report({
                trace,
                value,
                likely,
                message: `No bot has ${quoted(text)} as its \`${key}\`, so builds would wait until they expire.${didYouMean({ text: likely })}`,
              });
          }
        }
        const systems = valuesOf("os").flatMap((each) => textIn(each)?.split("|") ?? [""]);
        const [model] = valuesOf("mac_model");
        if (model && systems.length > 0 && systems.every((os) => /^(?:Linux|Ubuntu|Debian|Windows)(?:-|$)/.test(os))) {
          // The model may be a constant that is right for other builders.
          const value = isWrittenInCall(model, trace) ? model : undefined;
          report({
            trace,
            value,
            message: `Only Macs have a \`mac_model\`, and \`os\` is ${quoted(systems.join("|"))}, so builds would wait until they expire.`,
          });
        }
      }
    }
  },
});

function spelledOs(value: string): string {
  const [start, family = ""] = /^(linux|ubuntu|debian|macos|mac|windows|win)(?:$|[ _-]|(?=\d))/i.exec(value) ?? [];
  if (start === undefined || /^(?:Linux|Ubuntu|Debian|Mac|Windows)(?:-|$)/.test(value)) return value;
  return [FAMILIES[family.toLowerCase()], value.slice(start.length)].filter(Boolean).join("-");
}
