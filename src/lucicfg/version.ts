/** The release of lucicfg that this folder describes. */
export const LUCICFG_VERSION = "1.46.6";

/** Its first three numbers, with 0 for those that are left out. */
export function versionNumbers(version: string): number[] {
  return [...version.split("."), 0, 0].slice(0, 3).map(Number);
}

/** Negative, zero or positive. */
export function compareVersions(a: string, b: string): number {
  const others = versionNumbers(b);
  const differences = versionNumbers(a).map((number, index) => number - (others[index] ?? 0));
  return differences.find((difference) => difference !== 0) || 0;
}

export function isNewerThanKnown(version: string): boolean {
  return compareVersions(version, LUCICFG_VERSION) > 0;
}

/** Names the version at the end of a message's first sentence, since users of an old binary may have other facts. */
export function asOfVersion(message: string): string {
  return message.replace(/\.(?= |$)/, ` in lucicfg ${LUCICFG_VERSION}.`);
}

/** Whether a check's findings may be wrong for a lucicfg that is newer than the one we know. */
export function dependsOnVersion(category: string): boolean {
  return category.startsWith("api-") || category === "wrong-literal-type";
}
