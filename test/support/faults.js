// Options of `Project.run` that make a fault strike a real process.

/** The start of a command line that runs Node under a shell script, as `"$@"`. */
export const shell = (script) => ["sh", "-c", script, "sh", process.execPath];

/** Runs `action` when a temporary file is full but not yet renamed. */
export function midWrite(action) {
  const hook = `import fs from "node:fs"; const sync = fs.fsyncSync; fs.fsyncSync = (file) => { sync(file); ${action} };`;
  return { before: [process.execPath, "--import", `data:text/javascript,${encodeURIComponent(hook)}`] };
}
