import type { Range } from "../git/range.ts";
import type { Repo } from "../git/repo.ts";
import { CHECKS_FILE } from "../record/paths.ts";
import { isUserError, messageOf } from "../support/errors.ts";
import { frameworkCommand, frameworkHasRun } from "./builtin/framework.ts";
import type { Check, Finding, Outcome } from "./check.ts";
import { runCommand } from "./command.ts";
import type { Committer } from "./committer.ts";
import { Inspector } from "./inspector.ts";
import { unmetCondition } from "./scope.ts";

export interface CheckRun {
  committer: Committer;
  /** The change to check. Without one, only commands run. */
  range: Range | undefined;
  base?: string;
  /** Whether commands may run. */
  trusted: boolean;
  /** The hook that this is run from. */
  hookFile?: string;
  /** Told which commands there will be a wait for. */
  onCommands?(names: string[]): void;
}

export interface CheckResult {
  name: string;
  status: "passed" | "failed" | "warned" | "skipped";
  note: string | null;
  findings: Finding[];
  output: string | null;
  reason: string | null;
  fix: string | null;
}

export const UNTRUSTED = `the commands in ${CHECKS_FILE} are not trusted`;

const TIMEOUT_MS: Record<Committer, number> = { human: 30_000, agent: 900_000, ci: 900_000 };
const FEWEST_AT_ONCE = 4;

/** For a person, one at a time up to the first failure; else all of them, the commands side by side. */
export async function runChecks(repo: Repo, checks: readonly Check[], run: CheckRun): Promise<CheckResult[]> {
  const inspector = run.range && new Inspector(repo, run.range, run.base);
  const results = new Map<Check, CheckResult>();
  const isOver = (): boolean => run.committer === "human" && [...results.values()].some((it) => it.status === "failed");
  const settle = async (check: Check, work: () => Promise<Outcome | undefined>): Promise<void> => {
    const outcome = isOver() ? skipped("an earlier check failed") : await work().catch(asOutcome);
    if (outcome) results.set(check, resultOf(check, outcome));
  };

  // Rules take no time, so nobody should wait for a command to hear of them.
  for (const check of checks) await settle(check, () => withoutCommand(repo, check, run, inspector));
  const commands = checks.filter((check) => !results.has(check));
  if (commands.length > 0 && !isOver()) run.onCommands?.(commands.map(({ name }) => name));
  const start = (check: Check): Promise<void> =>
    settle(check, () =>
      runCommand(repo, check.action.kind === "run" ? check.action.command : frameworkCommand(run.range), {
        env: check.env,
        timeoutMs: check.timeoutMs ?? TIMEOUT_MS[run.committer],
      }),
    );
  // The framework moves unstaged changes aside while it runs, which would trouble the others.
  const isAlone = (check: Check): boolean => run.committer === "human" || check.action.kind === "builtin";
  for (const check of commands.filter(isAlone)) await start(check);
  await sideBySide(
    commands.filter((check) => !isAlone(check)),
    start,
  );
  return checks.flatMap((check) => results.get(check) ?? []);
}

/** Nothing when its command has to run. */
async function withoutCommand(
  repo: Repo,
  check: Check,
  run: CheckRun,
  inspector: Inspector | undefined,
): Promise<Outcome | undefined> {
  const { action } = check;
  const unmet = unmetCondition(repo, check);
  if (unmet) return skipped(unmet);
  const noChange = skipped("there is no change to check");
  if (action.kind === "builtin") {
    if (action.builtin !== "pre-commit") return inspector?.builtin(check, action.builtin) ?? noChange;
    if (frameworkHasRun(repo, run.hookFile)) return skipped("the framework has run already");
  } else if (action.kind !== "run") return inspector?.rule(check, action) ?? noChange;
  if (inspector && !(await inspector.concerns(check))) return skipped("none of its files is changed");
  return run.trusted ? undefined : skipped(UNTRUSTED);
}

async function sideBySide(checks: Check[], start: (check: Check) => Promise<void>): Promise<void> {
  if (checks.length === 0) return;
  const waiting = [...checks];
  const lanes = Math.max(process.getBuiltinModule("node:os").availableParallelism(), FEWEST_AT_ONCE);
  await Promise.all(
    Array.from({ length: lanes }, async () => {
      for (let check = waiting.shift(); check; check = waiting.shift()) await start(check);
    }),
  );
}

function skipped(note: string): Outcome {
  return { verdict: "skipped", note };
}

function asOutcome(error: unknown): Outcome {
  return {
    verdict: "broken",
    note: `could not be checked: ${messageOf(error)}`,
    fix: isUserError(error) ? error.hint : undefined,
  };
}

function resultOf(check: Check, outcome: Outcome): CheckResult {
  const broken = check.level === "warn" ? "warned" : "failed";
  const status = ({ holds: "passed", skipped: "skipped", unsure: "warned", broken } as const)[outcome.verdict];
  const advice = (own: string | undefined, given: string | undefined): string | null =>
    (outcome.verdict === "broken" ? (own ?? given) : outcome.verdict === "unsure" ? given : undefined) ?? null;
  return {
    name: check.name,
    status,
    note: outcome.note ?? null,
    findings: outcome.findings ?? [],
    output: outcome.output || null,
    reason: advice(check.reason, outcome.reason),
    fix: advice(check.fix, outcome.fix),
  };
}
