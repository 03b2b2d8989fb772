import { isUserError, messageOf } from "../../support/errors.ts";

export interface Finding {
  /** What was checked, such as a hook's name or "settings". */
  subject: string;
  /** A `problem` costs records; a `warning` may. */
  level: "ok" | "warning" | "problem";
  message: string;
  fix: string | null;
}

export function ok(subject: string, message: string): Finding {
  return { subject, level: "ok", message, fix: null };
}

export function warning(subject: string, message: string, fix: string | null = null): Finding {
  return { subject, level: "warning", message, fix };
}

export function problem(subject: string, message: string, fix: string | null): Finding {
  return { subject, level: "problem", message, fix };
}

/** Runs a check. An error becomes a finding, so that the other checks still get their say. */
export async function attempt(subject: string, check: () => Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    return [problem(subject, messageOf(error), (isUserError(error) && error.hint) || null)];
  }
}
