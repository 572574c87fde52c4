// lucicfg writes its own version into two generated files. Both may hold conflict markers, so they are only searched.

export const DEFAULT_CONFIG_DIR = "generated";
export const PROJECT_FILE = "project.cfg";
export const LOCK_FILE = "PACKAGE.lock";

export function versionInProject(text: string): string | undefined {
  return /^lucicfg:?\s*\{\s*version:\s*"([\d.]+)"/m.exec(text)?.[1];
}

export function versionInLock(text: string): string | undefined {
  return /"lucicfg":\s*"([\d.]+)"/.exec(text)?.[1];
}
