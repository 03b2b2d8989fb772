import { about, type LinkedPlan } from "../../explain/plans.ts";
import type { Repo } from "../../git/repo.ts";
import { isUnresolved } from "../../record/plan/plan.ts";
import { readPlan } from "../../record/plan/store.ts";

export interface ReviewedPlan extends LinkedPlan {
  /** The decisions that are neither made nor deferred. */
  unresolved: string[];
}

/** As `tip` has them, or else the work tree. One that is gone or unreadable is left out; `plan list` names the fault. */
export async function reviewedPlans(repo: Repo, names: readonly string[], tip?: string): Promise<ReviewedPlan[]> {
  const plans = await Promise.all(names.map((name) => readPlan(repo, name, tip).catch(() => undefined)));
  return plans.flatMap((plan) =>
    plan ? [{ ...about(plan), unresolved: plan.decisions.filter(isUnresolved).map(({ question }) => question) }] : [],
  );
}
