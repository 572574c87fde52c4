import * as checks from "../../rules/index.js";
import type { Catalogue } from "../lint/check-list.js";

export const BUILT_IN: Catalogue = Object.values(checks);
