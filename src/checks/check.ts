import type { Committer } from "./committer.ts";

export const BUILTINS = ["conflicts", "secrets", "debug", "pre-commit"] as const;
export type Builtin = (typeof BUILTINS)[number];

/** A rule on the change. Lists of paths are in gitignore syntax. */
export type Rule =
  | { kind: "forbid" | "naming"; pattern: RegExp }
  | { kind: "forbid-imports" | "require-file" | "require-change"; targets: string[] };

export type Action = Rule | { kind: "run"; command: string } | { kind: "builtin"; builtin: Builtin };

/** One entry of `.why/checks.yml`. */
export interface Check {
  name: string;
  action: Action;
  for: readonly Committer[];
  level: "warn" | "fail";
  reason?: string;
  fix?: string;
  /** All must hold, or the check is skipped. */
  conditions: { kind: "file" | "folder" | "command"; name: string }[];
  /** The files that it is about: all, when `paths` is empty. */
  paths: string[];
  except: string[];
  newFilesOnly: boolean;
  timeoutMs?: number;
  env: Record<string, string>;
}

export interface Finding {
  path: string;
  /** Null when it is about the file as a whole. */
  line: number | null;
  message: string;
}

/** What running a check came to, before its level is applied. */
export interface Outcome {
  /** "unsure" is for a check that could not tell. It warns, so that it never seems to have passed. */
  verdict: "holds" | "broken" | "unsure" | "skipped";
  note?: string;
  findings?: Finding[];
  /** The end of what a command printed. */
  output?: string;
  /** Used where the team has given none. */
  reason?: string;
  fix?: string;
}

export function outcomeOf(findings: Finding[], advice: Pick<Outcome, "reason" | "fix"> = {}): Outcome {
  return { verdict: findings.length > 0 ? "broken" : "holds", findings, ...advice };
}

/** Whether it starts a program that the committed files choose. */
export function runsCode({ action }: Check): boolean {
  return action.kind === "run" || (action.kind === "builtin" && action.builtin === "pre-commit");
}
