// Runs the built command in temporary directories.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { inject } from "vitest";

export const CHECKOUT = path.resolve(import.meta.dirname, "..", "..");
export const LUCIFMT = path.join(CHECKOUT, "bin", "lucifmt.js");
export const DOC = '"""Doc."""\n\n';
export const FORMAT_ONLY = ["--checks", "none,+formatting"];
export const JSON_FORMAT = ["--output-format", "json"];

const scratch = inject("scratch");

export class Project {
  /** A new repository with these files, by path. */
  constructor(files = {}) {
    this.root = path.join(fs.mkdtempSync(path.join(scratch, "project-")), "repo");
    this.cache = `${this.root}-cache`;
    this.env = {
      ...process.env,
      NO_COLOR: "1",
      // Extra certificates slow every start of Node.
      NODE_EXTRA_CA_CERTS: undefined,
      LUCICFG_CACHE_DIR: path.join(scratch, "lucicfg"),
      LUCIFMT_CACHE_DIR: this.cache,
      GIT_CONFIG_GLOBAL: path.join(scratch, "gitconfig"),
      GIT_ALLOW_PROTOCOL: "file",
      XDG_CONFIG_HOME: scratch,
    };
    fs.mkdirSync(this.path(".git"), { recursive: true });
    this.write(files);
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(this.path(name.endsWith("/") ? name : path.dirname(name)), { recursive: true });
      if (!name.endsWith("/")) fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  list(directory = ".") {
    return fs
      .readdirSync(this.path(directory))
      .filter((name) => name !== ".git")
      .sort();
  }

  /** `before` is the command line up to the script, for running it under a limit or with a preloaded module. */
  run(args = [], { cwd = ".", env, before = [process.execPath], ...options } = {}) {
    const all = {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
      encoding: "utf8",
      maxBuffer: Infinity,
      timeout: 100_000,
      ...options,
    };
    return spawnSync(before[0], [...before.slice(1), LUCIFMT, ...args], all);
  }

  json(args = [], options = {}) {
    return withFindings(this.run([...args, ...JSON_FORMAT], options));
  }

  git(...args) {
    return execFileSync("git", args, {
      cwd: this.root,
      env: this.env,
      encoding: "utf8",
      stdio: "pipe",
    });
  }
}

/** Adds `findings`, and `brief` with "path:line category" for each, and "?" if it is not actionable. */
export function withFindings(result) {
  const { findings } = JSON.parse(result.stdout || JSON.stringify({ findings: [] }));
  return {
    ...result,
    findings,
    brief: findings.map((each) => `${each.path}:${each.start.line} ${each.category}${each.actionable ? "" : "?"}`),
  };
}

/** Enough work for several threads. Each file has one finding of `name-conventions` and is not formatted. */
export function manyFiles(count = 40) {
  const text = (index) =>
    `${DOC}myName${index}=1\n${"# Some text that only makes the file longer, so that workers start.\n".repeat(700)}`;
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`d${index % 4}/f${index}.star`, text(index)]));
}

/** Applies replacements whose places are `[line from 0, character in UTF-16 units]`. */
export function applyReplacements(text, replacements) {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const offset = ([line, character]) => lines.slice(0, line).join("").length + character;
  const edits = replacements.map(({ start, end, text: inserted }) => ({
    start: offset(start),
    end: offset(end),
    inserted,
  }));
  return edits
    .sort((a, b) => a.start - b.start)
    .reduceRight((current, { start, end, inserted }, index) => {
      if (end > (edits[index + 1]?.start ?? Infinity)) throw new Error("The replacements overlap.");
      return current.slice(0, start) + inserted + current.slice(end);
    }, text);
}
