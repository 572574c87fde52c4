import fs from "node:fs";
import { catching } from "../base/catching.js";
import { UsageError } from "../base/usage-error.js";
import { causeOf, codeOf } from "../files/disk.js";
import { MAX_FILE_SIZE, TOO_LARGE } from "../files/file-system.js";
import { absolutePath } from "../files/paths.js";
import { coloured, PLAIN, type Style } from "../report/style.js";

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

const CHUNK_SIZE = 1 << 16;
const closed = new Set<Stream>();

export function isTerminal(stream: Stream): boolean {
  // Asking `process.stdout` sets up a stream, which takes longer than checking a file. Pipes and files skip that.
  return fs.fstatSync(stream).isCharacterDevice() && (stream === STDOUT ? process.stdout : process.stderr).isTTY;
}

/** Writes everything before it returns, however slow the reader is. Once the reader has gone, it writes nothing. */
export function write(stream: Stream, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  // A Windows console needs its text converted, which only the stream does.
  if (process.platform === "win32" && isTerminal(stream))
    return void (stream === STDOUT ? process.stdout : process.stderr).write(bytes);
  for (let written = 0; written < bytes.length && !closed.has(stream);) {
    try {
      written += fs.writeSync(stream, bytes, written);
    } catch (error) {
      if (codeOf(error) === "EAGAIN") pause();
      else if (closed.add(stream) && codeOf(error) !== "EPIPE")
        throw new UsageError(`Cannot write the output: ${String(codeOf(error))}.`);
    }
  }
}

export function writeAll(stream: Stream, pieces: Iterable<string>): void {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_SIZE) continue;
    write(stream, chunk);
    if (closed.has(stream)) return;
    chunk = "";
  }
  write(stream, chunk);
}

export function hasClosed(stream: Stream): boolean {
  return closed.has(stream);
}

/** All of standard input. Past the limit on a file's size it is refused, and handed back first if `echoes` is set. */
export function readStandardInput(echoes: boolean): Buffer {
  const chunks: Buffer[] = [];
  let size = 0;
  for (let chunk = readChunk(); chunk.length > 0; chunk = readChunk()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size <= MAX_FILE_SIZE) continue;
    if (!echoes) break;
    write(STDOUT, Buffer.concat(chunks.splice(0)));
  }
  if (size > MAX_FILE_SIZE) throw new UsageError(TOO_LARGE);
  return Buffer.concat(chunks);
}

function readChunk(): Buffer {
  const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
  for (;;) {
    try {
      return buffer.subarray(0, fs.readSync(0, buffer));
    } catch (error) {
      if (codeOf(error) === "EOF") return Buffer.alloc(0);
      if (codeOf(error) !== "EAGAIN") throw new UsageError(`Cannot read standard input: ${String(codeOf(error))}.`);
      pause();
    }
  }
}

function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;

/** A line on standard error that counts files once a run has taken a while. */
export class Progress {
  private nextAt = Date.now() + PROGRESS_AFTER_MS;
  private isShown = false;

  update(done: number, total: number): void {
    if (Date.now() < this.nextAt) return;
    this.nextAt = Date.now() + PROGRESS_EVERY_MS;
    this.isShown = true;
    write(STDERR, `\r${done} of ${total} files...`);
  }

  clear(): void {
    if (this.isShown) write(STDERR, "\r\x1b[K");
  }
}

/** @throws UsageError */
export function workingDirectory(): string {
  const cwd = catching(Error, () => process.cwd());
  if (cwd instanceof Error)
    throw new UsageError(`Cannot use the working directory: ${causeOf(cwd)}. Change to another one.`);
  return absolutePath(cwd, ".");
}

/** @param color `auto`, `always` or `never`. */
export async function styleFor(stream: Stream, color: string): Promise<Style> {
  const { NO_COLOR, TERM } = process.env;
  return color === "always" || (color === "auto" && !NO_COLOR && TERM !== "dumb" && isTerminal(stream))
    ? coloured()
    : PLAIN;
}
