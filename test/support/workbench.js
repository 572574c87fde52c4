// Checks and fixes one text in memory, as the cases under test/golden do.
import { memoize } from "../../src/base/memo.js";
import { Snapshot } from "../../src/engine/snapshot.js";
import { taskFor } from "../../src/library/snapshot.js";
import { fileSystemOf, memoryLoader } from "../../src/library/loaders.js";
import { PACKAGE } from "./golden.js";

/** Ways to check and fix a text that lives among some files in memory. */
export function workbench({ checks = "none,+formatting", sort, path: name = "main.star", files = {} }) {
  const run = (mode, text, list, unsafeFixes) => {
    const loaded = fileSystemOf(memoryLoader({ ...files, [name]: text }));
    const snapshot = new Snapshot(loaded, {
      withAdvice: true,
      evaluation: { otherPackages: [], withUsage: list.includes("+unused-") },
      detail: {},
    });
    const result = snapshot[mode](taskFor(name, list.split(","), sort), unsafeFixes);
    return { ...result, text: result.source.stored };
  };
  return {
    check: (text) => run("check", text, checks),
    fix: (text, unsafe = false) => run("fix", text, `${checks},+formatting`, unsafe),
  };
}

/** A case asks about the same few texts several times, so each answer is kept. */
export function workbenchFor({ options, given }) {
  const others = Object.entries(given).flatMap(([name, text]) =>
    name.startsWith("file ") ? [[name.slice(5), text]] : [],
  );
  const files = { ...(options.package === "yes" && { "PACKAGE.star": PACKAGE }), ...Object.fromEntries(others) };
  const { check, fix } = workbench({ ...options, sort: options.sort && JSON.parse(options.sort), files });
  const fixing = memoize((unsafe) => memoize((text) => fix(text, unsafe)));
  return { check: memoize(check), fix: (text, unsafe = false) => fixing(unsafe)(text) };
}

function listing(findings) {
  const line = ({ start, end, category, actionable, message }) =>
    `${start.line}:${start.column}-${end.line}:${end.column} ${category}${actionable ? "" : "?"}: ${message}\n`;
  return findings.map(line).join("");
}

/** The expected sections of a case, as lucifmt gives them now. */
export function actualSections(testCase, { check, fix } = workbenchFor(testCase)) {
  const { input } = testCase.given;
  if (!testCase.options.checks) {
    const { text, findings } = fix(input);
    return findings.length > 0 ? { findings: listing(findings) } : { output: text };
  }
  const { findings } = check(input);
  return {
    findings: listing(findings),
    ...(findings.some((finding) => finding.fix?.safe) && { fixed: fix(input).text }),
    ...(findings.some((finding) => finding.fix?.safe === false) && { "fixed with unsafe": fix(input, true).text }),
  };
}
