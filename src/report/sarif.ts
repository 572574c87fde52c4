import { VERSION } from "../base/build-info.js";
import { digest } from "../base/digest.js";
import { count, shortened } from "../base/wording.js";
import { shownPath } from "../files/paths.js";
import { isFailure } from "../findings/categories.js";
import type { Finding, Range } from "../findings/finding.js";
import { jsonLines, safeJson } from "./escape.js";
import { explanationOf, topicsOf } from "./explain.js";
import { errorsFirst, fixTitle, type Format, incompleteScripts, publicEvaluations, type Report } from "./report.js";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

// GitHub refuses an upload with more results, or with more than 10 MB after compression.
const MAX_RESULTS = 25_000;
const MAX_SIZE_OF_FIXES = 5_000_000;

export const sarif: Format = {
  detail: { replacements: true, identities: true },
  *render(report) {
    // GitHub also refuses a result without a location, so a finding about the command line is a notification.
    const placed = report.findings.filter(({ file }) => file !== undefined);
    const kept = new Set(errorsFirst(placed).slice(0, MAX_RESULTS));
    const notes = [
      ...[incompleteScripts(report.outcomes, report.repository) ?? []].flat(),
      ...report.findings.flatMap(({ file, message }) => (file === undefined ? [message] : [])),
      ...(placed.length > kept.size ? [`${count(placed.length - kept.size, "more finding")} had to be left out.`] : []),
    ].map((message) => ({ level: "warning", message: messageObject(message) }));
    const invocations = [
      {
        executionSuccessful: !report.findings.some(isFailure),
        toolExecutionNotifications: notes,
        properties: { evaluations: publicEvaluations(report.outcomes, report.repository) },
      },
    ];
    const tool = { driver: { name: "lucifmt", version: VERSION, rules: rulesOf(report) } };
    const state = { occurrences: new Map<string, number>(), sizeOfFixes: 0 };
    yield `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{"tool":${safeJson(tool)},"invocations":${safeJson(invocations)},"columnKind":"unicodeCodePoints","results":[`;
    yield* jsonLines(
      placed.filter((finding) => kept.has(finding)),
      (finding) => resultOf(finding, report, state),
    );
    yield "]}]}\n";
  },
};

function rulesOf({ findings, catalogue }: Report): object[] {
  const used = new Set(findings.flatMap(({ file, category }) => (file === undefined ? [] : [category])));
  return topicsOf(catalogue)
    .filter(({ name }) => used.has(name))
    .map((topic) => ({
      id: topic.name,
      shortDescription: { text: shortened(topic.summary, 1024) },
      fullDescription: { text: shortened(`${topic.summary} ${topic.why}`, 1024) },
      help: { text: explanationOf(topic, "text"), markdown: explanationOf(topic, "markdown") },
    }));
}

function resultOf(
  finding: Finding,
  { repository }: Report,
  state: { occurrences: Map<string, number>; sizeOfFixes: number },
): object {
  const { file, category, message, actionable, identity, fix, related } = finding;
  const artifact = (each: string | undefined): object => ({
    uri: shownPath(repository, each).toWellFormed().split("/").map(encodeURIComponent).join("/"),
  });
  const location = (at: Range & Pick<Finding, "file">): object => ({
    artifactLocation: artifact(at.file),
    region: regionOf(at),
  });
  const key = digest(JSON.stringify([shownPath(repository, file), category, identity ?? message]));
  state.occurrences.set(key, (state.occurrences.get(key) ?? 0) + 1);
  const replacements = fix?.replacements?.map((each) => ({
    deletedRegion: regionOf(each),
    insertedContent: { text: each.text },
  }));
  state.sizeOfFixes += JSON.stringify(replacements ?? []).length;
  const hasFix = fix && replacements?.length && state.sizeOfFixes <= MAX_SIZE_OF_FIXES;
  return {
    ruleId: category,
    level: actionable ? "error" : "warning",
    message: messageObject(message),
    locations: [{ physicalLocation: location(finding) }],
    relatedLocations: related?.map((each, id) => ({
      id,
      physicalLocation: location(each),
      message: messageObject(each.message),
    })),
    partialFingerprints: { "lucifmt/v1": `${key}:${state.occurrences.get(key)}` },
    fixes: hasFix
      ? [
          {
            description: { text: fixTitle(category, fix) },
            artifactChanges: [{ artifactLocation: artifact(file), replacements }],
          },
        ]
      : undefined,
  };
}

/** In a SARIF message, braces hold a placeholder and brackets a link. */
function messageObject(message: string): { text: string } {
  return { text: message.replace(/[{}]/g, "$&$&").replace(/[[\]]/g, "\\$&") };
}

function regionOf({ start, end }: Range): object {
  return { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
}
