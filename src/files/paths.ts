import path from "node:path";
import { loadPackage } from "../base/packages.js";

/** `path.join` for a clean directory and a plain name, at a fraction of its cost. */
export function inside(directory: string, name: string): string {
  return directory.endsWith(path.sep) ? directory + name : directory + path.sep + name;
}

export function isWithin(directory: string, file: string): boolean {
  return file === directory || file.startsWith(inside(directory, ""));
}

/** `file` as seen from `directory`, with `/` on every system. */
export function relativePath(directory: string, file: string): string {
  const relative = file.startsWith(directory + path.sep)
    ? file.slice(directory.length + 1)
    : path.relative(directory, file);
  return path.sep === "/" ? relative : relative.replaceAll(path.sep, "/");
}

/**
 * A path that comes from outside, in the one spelling that is used inside. Windows takes a drive letter in either case.
 */
export function absolutePath(directory: string, name: string): string {
  const file = path.resolve(directory, name);
  return path.sep === "/" ? file : file.replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
}

/** The path of a finding as reports give it. */
export function shownPath(directory: string, file: string | undefined): string {
  return file === undefined ? "<command line>" : relativePath(directory, file) || ".";
}

/** A shell leaves `~` alone in a setting, and after the `=` of an option. */
export function withHome(name: string): string {
  return name.replace(/^~(?=$|[\\/])/, () => loadPackage("node:os").homedir());
}
