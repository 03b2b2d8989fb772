// The one way in which a command finds and changes a plan.
import { join } from "node:path";
import { refuseIgnoredRecords } from "../capture/apply.ts";
import { companionFiles } from "../capture/companions.ts";
import { createRedactor, type Redact } from "../capture/redact/redactor.ts";
import { loadSettings } from "../config/settings.ts";
import { cacheDir, type Repo } from "../git/repo.ts";
import { tryToAdd } from "../git/staging.ts";
import { chosenPlans } from "../record/plan/active.ts";
import { PlanDraft } from "../record/plan/draft.ts";
import { isPlanName, type PlanKind, planFile, slugOf } from "../record/plan/places.ts";
import type { Plan } from "../record/plan/plan.ts";
import { readPlans, readPlanText } from "../record/plan/store.ts";
import { UsageError, UserError } from "../support/errors.ts";
import { placeInside, readIfPresent, replaceFile } from "../support/files.ts";
import { takeLock } from "../support/lock.ts";
import { TextFile } from "../support/text-file.ts";

export interface Saved {
  plan: Plan;
  warnings: string[];
}

export type Change = (draft: PlanDraft) => void | Promise<void>;

/** The name under which a plan is kept: that of an existing one as it is, and else one made from what was typed. */
export async function nameFor(repo: Repo, typed: string): Promise<string> {
  const name = (await readPlanText(repo, typed)) === undefined ? slugOf(typed) : typed;
  if (isPlanName(name)) return name;
  throw new UsageError(`'${typed}' cannot be a name`, "use a few words, such as rate-limits");
}

/** The one that is named, or else the one last chosen on this branch. */
export async function existingName(repo: Repo, typed: string | undefined): Promise<string> {
  const name = typed === undefined ? (await chosenPlans(repo)).plan : await nameFor(repo, typed);
  if (name !== undefined && (await readPlanText(repo, name)) !== undefined) return name;
  const open = (await readPlans(repo)).plans.filter((plan) => plan.status === "open" && plan.kind === "plan");
  throw new UserError(typed === undefined ? "no plan is active on this branch" : `there is no plan '${typed}'`, {
    hint:
      open.length > 0
        ? `name one, or choose it with 'git why plan use': ${open.map((plan) => plan.name).join(", ")}`
        : "start one with 'git why plan new NAME'",
  });
}

/** All text in `input`, without secrets and private paths. An empty text is refused, as it would record nothing. */
export async function redacted<Input>(repo: Repo, input: Input): Promise<Input> {
  const redact = await redactorOf(repo);
  return JSON.parse(JSON.stringify(input), (key, value: unknown) => {
    if (typeof value !== "string") return value;
    const text = redact(value).trim();
    if (text === "") throw new UsageError(/^\d*$/.test(key) ? "a text is empty" : `the ${key} is empty`);
    return text;
  });
}

export async function redactorOf(repo: Repo): Promise<Redact> {
  return createRedactor(repo, await loadSettings(repo));
}

/** Changes the plan, or the one that `start` gives if there is none, and stages it. Nothing is written if `change` throws. */
export function editPlan(repo: Repo, name: string, change: Change, start?: () => PlanDraft): Promise<Saved> {
  return exclusively(repo, async () => {
    const file = new TextFile(repo, planFile(name));
    const text = await readPlanText(repo, name);
    const draft = text === undefined && start ? start() : new PlanDraft(name, text ?? "");
    await change(draft);
    const { plan } = draft;
    if (draft.text === text) return { plan, warnings: [] };
    await refuseIgnoredRecords(repo);
    file.write(draft.text);
    return { plan, warnings: await stage(repo, [planFile(name)]) };
  });
}

/** Agents make several calls at once, and each would undo the other's. */
export async function exclusively<T>(repo: Repo, work: () => Promise<T>): Promise<T> {
  const release = await takeLock(join(cacheDir(repo), "plans.lock"));
  try {
    return await work();
  } finally {
    release();
  }
}

/** So that the next commit brings the plan along with the code. */
export async function stage(repo: Repo, paths: readonly string[]): Promise<string[]> {
  const missing = companionFiles(repo).filter(([path]) => !readIfPresent(placeInside(repo.root, path)));
  for (const [path, text] of missing) replaceFile(placeInside(repo.root, path), text);
  const isStaged = await tryToAdd(repo, [...paths, ...missing.map(([path]) => path)]);
  return isStaged ? [] : [`${paths[0]} is written, but git would not stage it; 'git add' it yourself`];
}

export function refuseUnless(plan: Plan, wanted: { kind?: PlanKind; open?: boolean }): void {
  if (wanted.kind && plan.kind !== wanted.kind) {
    throw new UserError(`'${plan.name}' is ${plan.kind === "plan" ? "a plan" : "an investigation"}`, {
      hint:
        plan.kind === "plan"
          ? `use 'git why plan show ${plan.name}', or another name`
          : `use 'git why debug ${plan.name}'`,
    });
  }
  if (wanted.open && plan.status !== "open")
    throw new UserError(`'${plan.name}' is closed`, {
      hint: `to reopen it, set 'status: open' in ${planFile(plan.name)}`,
    });
}
