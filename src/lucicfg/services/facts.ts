// What LUCI's services and recipes are known to have. These lists grow, so what is not on them need not be wrong.

const ROLES_BY_SERVICE = {
  analysis: "editor limitedReader queryUser reader",
  buildbucket: "builderServiceAccount creator healthUpdater limitedReader limitedTriggerer owner reader triggerer",
  configs: "developer reader validator",
  cq: "committer dryRunner",
  logdog: "reader writer",
  luci: "realmServiceAccount serviceAccountTokenCreator",
  milo: "reader",
  resultdb: "baselineReader baselineWriter invocationCreator reader",
  scheduler: "operator owner reader triggerer",
  swarming: "poolOwner poolUser poolViewer taskServiceAccount taskTriggerer taskViewer",
  treestatus: "limitedReader reader writer",
};

export const KNOWN_ROLES: readonly string[] = Object.entries(ROLES_BY_SERVICE).flatMap(([service, names]) =>
  names.split(" ").map((name) => `role/${service}.${name}`),
);

/** The repositories of recipe modules that most projects use. A module reads the property `$REPOSITORY/MODULE`. */
export const RECIPE_REPOSITORIES: readonly string[] = ["build", "depot_tools", "recipe_engine"];

/** The fields that a template of LUCI Notify can use, by the path that leads to them. */
export const TEMPLATE_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ["", ["BuildbucketHostname", "Build", "OldStatus", "MatchingFailedSteps"]],
  [
    ".Build",
    `Id Builder BuilderInfo Number CreatedBy ViewUrl CanceledBy CreateTime StartTime EndTime UpdateTime CancelTime
    Status SummaryMarkdown CancellationMarkdown Critical StatusDetails Input Output Steps Infra Tags Exe Canary
    SchedulingTimeout ExecutionTimeout GracePeriod WaitForCapacity CanOutliveParent AncestorIds Retriable`.split(/\s+/),
  ],
  [".Build.Builder", ["Project", "Bucket", "Builder"]],
]);
