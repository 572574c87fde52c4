// Places that stored baselines and suppression comments rely on, and that no rule would give by itself.

const LISTS = `refs refs_exclude path_regexps path_regexps_exclude triggers triggered_by notifies notified_by
  entries verifiers owner_whitelist mode_allowlist notify_emails on_occurrence on_new_status cmd`.split(/\s+/);

/** A constant of the wrong type is reported where it is defined, but for these parameters where it is passed. */
export function isReportedWherePassed(parameter: string, type: string | undefined): boolean {
  return type === "duration" || LISTS.includes(parameter);
}
