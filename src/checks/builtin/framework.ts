import type { Range } from "../../git/range.ts";
import type { Repo } from "../../git/repo.ts";
import { readIfPresent } from "../../support/files.ts";

/** The line that the framework's own hook has, or a call of it from any other. */
const CALLS_FRAMEWORK = /^[^#\n]*(?:\bhook-impl\b|\bpre[-_]commit["']? +run\b)/m;

/** Whether the pre-commit framework has had its turn: it started this process, or `hookFile` called it first. */
export function frameworkHasRun({ env }: Repo, hookFile: string | undefined): boolean {
  if (env.PRE_COMMIT === "1" || env.PRE_COMMIT_RUNNING_LEGACY) return true;
  return hookFile !== undefined && CALLS_FRAMEWORK.test(readIfPresent(hookFile)?.toString() ?? "");
}

export function frameworkCommand(range: Range | undefined): string {
  if (range && !range.tip) return "pre-commit run";
  return range?.base ? `pre-commit run --from-ref ${range.base} --to-ref ${range.tip}` : "pre-commit run --all-files";
}
