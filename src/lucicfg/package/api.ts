import { fail, structFunction } from "../lib/builtins.js";
import { Api } from "../schema/api.js";
import { PACKAGE_FUNCTIONS, type PackageCalls } from "./functions.js";

/** What lucicfg predeclares in `PACKAGE.star`. */
export const PACKAGE_API: Api<PackageCalls> = new Api(() => [...PACKAGE_FUNCTIONS, fail, structFunction]);
