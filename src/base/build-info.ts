// scripts/build.ts defines these. Tests that import the source see the fallbacks.
declare const LUCIFMT_VERSION: string | undefined;
declare const LUCIFMT_BUILD_ID: string | undefined;

export const VERSION: string = typeof LUCIFMT_VERSION === "string" ? LUCIFMT_VERSION : "0.0.0";

/** A digest of all that the build was made from. */
export const BUILD_ID: string = typeof LUCIFMT_BUILD_ID === "string" ? LUCIFMT_BUILD_ID : "source";
