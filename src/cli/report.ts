import { messageOf, UserError } from "../support/errors.ts";
import { oneLine } from "../support/text.ts";

/** A remark beside the result. It goes to stderr, so that stdout stays fit for a pipe. */
export function note(message: string): void {
  process.stderr.write(`git-why: ${oneLine(message)}\n`);
}

/** Prints an error without a stack trace and gives the exit code it calls for. */
export function reportError(error: unknown): number {
  note(messageOf(error));
  if (!(error instanceof UserError)) return 1;
  if (error.hint) process.stderr.write(`hint: ${oneLine(error.hint)}\n`);
  return error.exitCode;
}

export function printJson(value: unknown): void {
  // JSON.stringify leaves these as they are, and a terminal would act on them.
  const json = JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  process.stdout.write(`${json}\n`);
}
