import { readdirSync } from "node:fs";
import { readObjects } from "../../git/objects.ts";
import type { Repo } from "../../git/repo.ts";
import { readPolicyFile } from "../../git/sparse.ts";
import { listIndex } from "../../git/staging.ts";
import { messageOf } from "../../support/errors.ts";
import { placeInside, statIfPresent } from "../../support/files.ts";
import { decodeWhole } from "../../support/text.ts";
import { PLANS_DIR } from "../paths.ts";
import { isPlanName, planFile, planNamedBy } from "./places.ts";
import { type Plan, parsePlan } from "./plan.ts";

/** From the work tree, or as a `commit` has it. */
export async function readPlanText(repo: Repo, name: string, commit?: string): Promise<string | undefined> {
  if (!isPlanName(name)) return undefined;
  const bytes = commit
    ? (await readObjects(repo, [`${commit}:${planFile(name)}`]))[0]?.content
    : readPolicyFile(repo, planFile(name));
  return bytes && decodeWhole(bytes, planFile(name));
}

export async function readPlan(repo: Repo, name: string, commit?: string): Promise<Plan | undefined> {
  const text = await readPlanText(repo, name, commit);
  return text === undefined ? undefined : parsePlan(name, text);
}

/** Open ones first, then the newest. One that cannot be read costs only itself. */
export async function readPlans(repo: Repo): Promise<{ plans: Plan[]; warnings: string[] }> {
  const folder = placeInside(repo.root, PLANS_DIR);
  // A sparse checkout has them only in the index.
  const names = statIfPresent(folder)?.isDirectory()
    ? readdirSync(folder)
    : (await listIndex(repo, [PLANS_DIR])).flatMap(({ path }) => planNamedBy(path) ?? []);
  const [plans, warnings]: [Plan[], string[]] = [[], []];
  for (const name of names.sort()) {
    const plan = await readPlan(repo, name).catch((error: unknown) => void warnings.push(messageOf(error)));
    if (plan) plans.push(plan);
  }
  const age = ({ created }: Plan): number => -(Date.parse(created ?? "") || 0);
  return {
    plans: plans.sort((a, b) => Number(b.status === "open") - Number(a.status === "open") || age(a) - age(b)),
    warnings,
  };
}
