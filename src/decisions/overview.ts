import type { Repo } from "../git/repo.ts";
import { chosenPlans } from "../record/plan/active.ts";
import { type PlanKind, planFile } from "../record/plan/places.ts";
import { isUnresolved, type Plan, parsePlan } from "../record/plan/plan.ts";
import { readPlans, readPlanText } from "../record/plan/store.ts";
import { linkedWork, type Work } from "./commits.ts";
import { existingName } from "./edit.ts";

type Count = { done: number; total: number };

/** A plan as commands give it. */
export interface PlanState extends Plan {
  file: string;
  /** Commits on this branch are linked to it. */
  active: boolean;
  /** A decision is done when it is made or deferred, and a hypothesis when it is tested. */
  progress: { decisions: Count; questions: Count; tasks: Count; hypotheses: Count };
}

export async function stateOf(repo: Repo, plan: Plan): Promise<PlanState> {
  return withState(plan, await chosenPlans(repo));
}

export async function listPlans(repo: Repo, kind?: PlanKind): Promise<{ plans: PlanState[]; warnings: string[] }> {
  const [{ plans, warnings }, chosen] = [await readPlans(repo), await chosenPlans(repo)];
  return {
    plans: plans.filter((plan) => plan.kind === (kind ?? plan.kind)).map((plan) => withState(plan, chosen)),
    warnings,
  };
}

export async function showPlan(repo: Repo, typed: string | undefined): Promise<{ plan: PlanState; work: Work }> {
  const name = await existingName(repo, typed);
  const plan = parsePlan(name, (await readPlanText(repo, name)) ?? "");
  return { plan: await stateOf(repo, plan), work: await linkedWork(repo, plan) };
}

function withState(plan: Plan, chosen: Partial<Record<PlanKind, string>>): PlanState {
  const count = <Item>(items: Item[], isDone: (item: Item) => boolean): Count => ({
    done: items.filter(isDone).length,
    total: items.length,
  });
  return {
    ...plan,
    file: planFile(plan.name),
    active: plan.status === "open" && chosen[plan.kind] === plan.name,
    progress: {
      decisions: count(plan.decisions, (decision) => !isUnresolved(decision)),
      questions: count(plan.questions, ({ done }) => done),
      tasks: count(plan.tasks, ({ done }) => done),
      hypotheses: count(plan.hypotheses, ({ status }) => status !== "untested"),
    },
  };
}
