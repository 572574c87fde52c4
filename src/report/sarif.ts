import { relativePath } from "../analysis/file-system.js";
import { VERSION } from "../build-info.js";
import { digest } from "../run/digest.js";
import type { Range, RunFinding } from "../run/finding.js";
import { jsonLines, safeJson } from "./escape.js";
import { explanationOf, topicsOf } from "./explain.js";
import { fixDescription } from "./gerrit.js";
import type { Format, Report } from "./report.js";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

export const sarif: Format = {
  detail: { replacements: true, identities: true },
  *render(report) {
    const used = new Set(report.findings.map(({ category }) => category));
    const rules = topicsOf(report.catalogue)
      .filter(({ name }) => used.has(name))
      .map((topic) => ({
        id: topic.name,
        shortDescription: { text: topic.summary },
        fullDescription: { text: `${topic.summary} ${topic.why}`.slice(0, 1024) },
        help: { text: explanationOf(topic, "text"), markdown: explanationOf(topic, "markdown") },
      }));
    const tool = { driver: { name: "lucifmt", version: VERSION, rules } };
    const occurrences = new Map<string, number>();
    yield `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{"tool":${safeJson(tool)},"columnKind":"unicodeCodePoints","results":[`;
    yield* jsonLines(report.findings, (finding) => resultOf(finding, report, occurrences));
    yield "]}]}\n";
  },
};

function resultOf(finding: RunFinding, { repositoryOf }: Report, occurrences: Map<string, number>): object {
  const { file, category, message, actionable, identity, fix } = finding;
  const path = file === undefined ? undefined : relativePath(repositoryOf(file), file);
  const artifactLocation = { uri: path?.toWellFormed().split("/").map(encodeURIComponent).join("/") };
  const key = digest(JSON.stringify([path, category, identity ?? message]));
  occurrences.set(key, (occurrences.get(key) ?? 0) + 1);
  const replacements = fix?.replacements.map((each) => ({
    deletedRegion: regionOf(each),
    insertedContent: { text: each.text },
  }));
  return {
    ruleId: category,
    level: actionable ? "error" : "warning",
    message: { text: message },
    locations: path === undefined ? [] : [{ physicalLocation: { artifactLocation, region: regionOf(finding) } }],
    partialFingerprints: { "lucifmt/v1": `${key}:${occurrences.get(key)}` },
    fixes:
      fix && replacements?.length
        ? [
            {
              description: { text: fixDescription(category, fix.safe) },
              artifactChanges: [{ artifactLocation, replacements }],
            },
          ]
        : undefined,
  };
}

function regionOf({ start, end }: Range): object {
  return { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
}
