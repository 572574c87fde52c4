import { capitalized } from "../../base/wording.js";
import { between, lasting, matching, oneOf, onText } from "../schema/limits.js";

// What the services demand of single values. Each limit serves both a rule's parameter and the field that it becomes.

const CV = "Change Verifier";

export const BUILDER_NAME = matching("invalid-name", "Buildbucket", "[a-zA-Z0-9_.() -]{1,128}");
export const BUCKET_NAME = matching("invalid-name", "Buildbucket", "[a-z0-9_.-]{1,100}");
export const PRIORITY = between("Buildbucket", 20, 255);
export const SWARMING_TAG = oneOf("invalid-value", "Buildbucket", "vpython:native-python-wrapper");
/** A number in front is the time after which the dimension expires. */
export const DIMENSION_KEY = matching(
  "invalid-name",
  "Buildbucket",
  "(\\d+:)?(?!caches$)[a-zA-Z_-]+",
  "match `[a-zA-Z_-]+` and not be `caches`",
);
export const CACHE_NAME = matching("invalid-name", "Buildbucket", "[a-z0-9_]+");
export const CACHE_PATH = onText(
  "invalid-value",
  "Buildbucket",
  "be relative, without `\\` or `..`",
  (text) => !/^\/|\\|\.\./.test(text),
);

export const MAX_BURST = between(CV, 0);
export const DRAINING_TIME = onText("invalid-value", CV, "be left out", () => false);
export const STATUS_HOST = oneOf(
  "invalid-value",
  CV,
  "chromium-cq-status.appspot.com",
  "internal-cq-status.appspot.com",
);
export const CQ_GROUP_NAME = matching("invalid-name", CV, "[a-zA-Z][a-zA-Z0-9_-]{0,39}");
export const STABILIZATION_DELAY = lasting("out-of-range", CV, "be 10 seconds or more", (time) => time >= 10_000n);
export const MODE_NAME = matching("invalid-name", CV, "[A-Z][A-Z_]{0,39}");
export const MODE_LABEL = onText("invalid-name", CV, "be another label", (text) => text !== "Commit-Queue");
export const GERRIT_HOST_PATTERN = onText(
  "invalid-url",
  CV,
  "match a host name, without `https://`",
  (text) => !text.startsWith("http"),
);
export const FOOTER_FORM = "have each part capitalised and the rest in lower case, as in `Cq-Depend`";

export const VIEW_NAME = matching("invalid-name", "Milo", "[^/]*", "have no `/`");
export const LOGO_URL = matching(
  "invalid-url",
  "Milo",
  "https://storage\\.googleapis\\.com/.*",
  "start with `https://storage.googleapis.com/`",
);

export const GROUP_NAME = /^(?:[a-z-]+\/)?[0-9a-z_.@-]{1,100}$/;
export const ACCOUNT = /^[\w.+%-]+@[\w.-]+$/;
export const PROJECT_NAME = /^[a-z][a-z0-9_-]*$/;

/** Whether Change Verifier would leave the name of a footer as it is. A name beyond ASCII passes. */
export function isFooterName(text: string): boolean {
  // A word goes on over digits and `_`, and over `.`, `:` or `'` between two letters.
  const titled = text.toLowerCase().replace(/[a-z](?:\w|[.:'](?=[a-z]))*/g, capitalized);
  return text !== "" && text === text.trim() && (text === titled || /[^ -~]/.test(text));
}
