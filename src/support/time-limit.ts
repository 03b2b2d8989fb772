import { createContext, Script } from "node:vm";
import { UserError } from "./errors.ts";

/**
 * Gives a runner of synchronous work, whose runs share one allowance of time. It stops work that a
 * committed pattern makes run away, even inside a regular expression.
 */
export function timeLimit(milliseconds: number, culprit: string): <T>(work: () => T) => T {
  const script = new Script("work()");
  const context = createContext();
  let left = milliseconds;
  return (work) => {
    const start = Date.now();
    try {
      context.work = work;
      return script.runInContext(context, { timeout: Math.max(left, 1) });
    } catch (cause) {
      // It comes from the other context, so it is no instance of our Error.
      if ((cause as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw cause;
      throw new UserError(`${culprit} takes too long to match`, { hint: "simplify it or remove it", cause });
    } finally {
      left -= Date.now() - start;
    }
  };
}
