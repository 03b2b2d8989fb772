import { Script } from "node:vm";
import { codeOf, UserError } from "./errors.ts";

/** Stops synchronous work, even inside a regular expression, that a committed pattern makes run away. */
export function withTimeLimit<T>(milliseconds: number, culprit: string, work: () => T): T {
  try {
    return new Script("work()").runInNewContext({ work }, { timeout: milliseconds });
  } catch (cause) {
    const timedOut = codeOf(cause) ?? (cause as { code?: string }).code;
    if (timedOut !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw cause;
    throw new UserError(`${culprit} takes too long to match`, { hint: "simplify it or remove it", cause });
  }
}
