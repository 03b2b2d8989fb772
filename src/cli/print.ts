import { writeSync } from "node:fs";
import { codeOf, isUserError, messageOf } from "../support/errors.ts";
import { inertJson, oneLine } from "../support/text.ts";

/** Prints a result. A reader that has gone, as `head` does, ends the command quietly. */
export function writeOut(text: string): void {
  write(1, text);
}

export function writeError(text: string): void {
  write(2, text);
}

export function printLine(text: string): void {
  write(1, `${text}\n`);
}

/** Straight to the descriptor, as loading `process.stdout` takes longer than most commands' own work. */
function write(descriptor: 1 | 2, text: string): void {
  // The Windows console does not take UTF-8 bytes.
  if (process.platform === "win32") return void (descriptor === 1 ? process.stdout : process.stderr).write(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (codeOf(error) === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (descriptor === 2) return;
      else if (codeOf(error) === "EPIPE") process.exit(0);
      else throw error;
    }
  }
}

/** A remark beside the result. It goes to stderr, so that stdout stays fit for a pipe. */
export function note(message: string): void {
  write(2, `git-why: ${oneLine(message)}\n`);
}

/** Prints an error without a stack trace and gives the exit code it calls for. */
export function reportError(error: unknown): number {
  note(messageOf(error));
  if (!isUserError(error)) return 1;
  if (error.hint) write(2, `hint: ${oneLine(error.hint)}\n`);
  return error.exitCode;
}

export function printJson(value: unknown): void {
  writeOut(`${inertJson(value, 2)}\n`);
}
