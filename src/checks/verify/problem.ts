export type VerifyRule = "trailers" | "entries" | "format" | "secrets" | "history" | "review";

export interface Problem {
  rule: VerifyRule;
  /** Only an error fails the range. */
  level: "error" | "warning";
  commit: string | null;
  path: string | null;
  line: number | null;
  message: string;
  fix: string;
}

export function problem(
  rule: VerifyRule,
  message: string,
  fix: string,
  where: Partial<Pick<Problem, "commit" | "path" | "line" | "level">>,
): Problem {
  const { level = "error", commit = null, path = null, line = null } = where;
  return { rule, level, commit, path, line, message, fix };
}
