import type { Repo } from "../git/repo.ts";
import { prose } from "../record/markdown.ts";
import { activate, chosenPlans } from "../record/plan/active.ts";
import { PlanDraft } from "../record/plan/draft.ts";
import { planFile } from "../record/plan/places.ts";
import type { Decision } from "../record/plan/plan.ts";
import { readPlan } from "../record/plan/store.ts";
import { UsageError, UserError } from "../support/errors.ts";
import { currentTime, utcTime } from "../support/time.ts";
import { editPlan, existingName, nameFor, redacted, refuseUnless, type Saved } from "./edit.ts";
import { conclude } from "./outcome.ts";
import { pick } from "./pick.ts";

/** What can be added to a plan, when it is made or later. */
export interface Additions {
  intent?: string;
  constraints?: string[];
  decisions?: string[];
  questions?: string[];
  tasks?: string[];
  verification?: string[];
  risks?: string[];
}

export interface Progress {
  /** Tasks, each by its number or its words. */
  done?: string[];
  answer?: { question: string; text: string };
}

export interface Ruling {
  /** A planned one by its number or its words. Other words make a surprise. */
  decision: string;
  choice?: string;
  reason?: string;
  rejected?: string[];
  tradeoff?: string;
  /** From the root. */
  paths?: string[];
  /** Why it is put off, in place of a choice. */
  defer?: string;
}

export async function newPlan(repo: Repo, typed: string, given: Additions): Promise<Saved> {
  const { title, ...additions } = await redacted(repo, { ...given, title: typed });
  const name = await nameFor(repo, title);
  let isNew = false;
  const start = (): PlanDraft => {
    isNew = true;
    return PlanDraft.blank(name, "plan", title, utcTime(currentTime(repo.env)));
  };
  const fill = (draft: PlanDraft): void => {
    if (!isNew)
      throw new UserError(`${planFile(name)} exists already`, {
        hint: `see it with 'git why plan show ${name}', or choose another name`,
      });
    add(draft, additions);
  };
  return activated(repo, await editPlan(repo, name, fill, start));
}

/** Makes it the one that commits on this branch are linked to. */
export async function usePlan(repo: Repo, typed: string): Promise<Saved> {
  return activated(
    repo,
    await editPlan(repo, await existingName(repo, typed), ({ plan }) => refuseUnless(plan, { open: true })),
  );
}

export async function activated(repo: Repo, { plan, warnings }: Saved): Promise<Saved> {
  const before = (await chosenPlans(repo))[plan.kind];
  if (await activate(repo, plan.kind, plan.name)) {
    const other = before && before !== plan.name ? await readPlan(repo, before).catch(() => undefined) : undefined;
    const notice = `'${before}' is still open, but commits are no longer linked to it; to go back, run 'git why plan use ${before}'`;
    return { plan, warnings: other?.status === "open" ? [...warnings, notice] : warnings };
  }
  // In a rebase, that of the branch stays active.
  if (before === plan.name) return { plan, warnings };
  return {
    plan,
    warnings: [
      ...warnings,
      `HEAD is on no branch, so no commit is linked; on one, run 'git why plan use ${plan.name}'`,
    ],
  };
}

export async function updatePlan(repo: Repo, typed: string | undefined, given: Additions & Progress): Promise<Saved> {
  const { done = [], answer, ...additions } = await redacted(repo, given);
  return editPlan(repo, await existingName(repo, typed), (draft) => {
    refuseUnless(draft.plan, { open: true });
    add(draft, additions);
    const { tasks, questions } = draft.plan;
    for (const task of done) draft.tick("tasks", named(tasks, task, "task"));
    if (answer) draft.tick("questions", named(questions, answer.question, "question"), [["Answer", answer.text]]);
  });
}

export async function decide(
  repo: Repo,
  typed: string | undefined,
  given: Ruling,
): Promise<Saved & { decision: Decision }> {
  const { decision: named, choice, reason, rejected = [], tradeoff, paths = [], defer } = await redacted(repo, given);
  if (defer ? choice || reason : !choice || !reason)
    throw new UsageError(
      defer ? "a deferred decision has no choice" : "a decision needs a choice and a reason",
      "give --choice and --reason, or --defer REASON",
    );
  let place = 0;
  const saved = await editPlan(repo, await existingName(repo, typed), (draft) => {
    const { plan } = draft;
    refuseUnless(plan, { open: true });
    place =
      pick(
        plan.decisions.map(({ question }) => question),
        named,
        "decision",
        (at) => Boolean(plan.decisions[at]?.choice),
      ) ?? plan.decisions.length;
    const { question, surprise } = plan.decisions[place] ?? { question: named, surprise: true };
    // An earlier answer stays above this one, as the way that led here.
    draft.addBlock("decisions", question, [
      ["Choice", choice],
      ["Reason", reason],
      ["Deferred", defer],
      ...rejected.map((option) => ["Rejected", option] as const),
      ["Trade-off", tradeoff],
      ...paths.map((path) => ["File", path] as const),
      ["Surprise", surprise ? "it was not planned" : undefined],
    ]);
    if (choice) draft.tickPlanned(question);
  });
  return { ...saved, decision: saved.plan.decisions[place] as Decision };
}

export async function closePlan(
  repo: Repo,
  typed: string | undefined,
  given: Pick<Additions, "verification" | "risks">,
): Promise<Saved> {
  const additions = await redacted(repo, given);
  return editPlan(repo, await existingName(repo, typed), (draft) => {
    refuseUnless(draft.plan, { kind: "plan", open: true });
    add(draft, additions);
    return conclude(repo, draft, "closed");
  });
}

function add(draft: PlanDraft, additions: Additions): void {
  draft.append("intent", prose(additions.intent ?? ""));
  for (const part of ["constraints", "verification", "risks"] as const) draft.addItems(part, additions[part] ?? []);
  const bare = [additions.decisions, additions.questions, additions.tasks]
    .flat()
    .find((text) => /^\d+$/.test(text ?? ""));
  if (bare)
    throw new UsageError(
      `'${bare}' would be added as a new item`,
      "to settle a known one, use 'plan decide', --answer or --done",
    );
  draft.addItems("planned", additions.decisions ?? [], true);
  for (const part of ["questions", "tasks"] as const) draft.addItems(part, additions[part] ?? [], true);
}

function named(items: readonly { text: string }[], typed: string, noun: string): number {
  const texts = items.map(({ text }) => text);
  const at = pick(texts, typed, noun);
  if (at === undefined)
    throw new UsageError(`there is no ${noun} '${typed}'`, "'git why plan show' gives their numbers");
  return at;
}
