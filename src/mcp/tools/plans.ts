import { z } from "zod";
import type { Saved } from "../../decisions/edit.ts";
import { listPlans, showPlan, stateOf } from "../../decisions/overview.ts";
import { closePlan, decide, newPlan, updatePlan } from "../../decisions/plans.ts";
import { type Repo, repoPath } from "../../git/repo.ts";
import { path, type Tool, texts, tool, words } from "../tool.ts";

const name = z.string().trim().min(1).max(200);
/** Told to name an item by its number, an agent sends a number. The schema still asks for one type, as clients want. */
export const item = z.preprocess((value) => (typeof value === "number" ? String(value) : value), words);
const active = name.describe("The plan; by default the one that is active on this branch").optional();
const endings = { verification: texts.describe("How it was checked"), risks: texts };
const additions = {
  intent: words.describe("Why the change exists").optional(),
  constraints: texts,
  decisions: texts.describe("Decisions to make, each as a question"),
  questions: texts,
  tasks: texts,
};

async function resultOf(repo: Repo, saving: Promise<Saved>): Promise<object> {
  const saved = await saving;
  return { ...saved, plan: await stateOf(repo, saved.plan) };
}

export const planTools: Tool[] = [
  tool({
    name: "plan_new",
    description:
      "Call this before a change that has real choices in it, to write down its intent and the decisions to make. It stages a file under .why/_plans/, which the next commit publishes, and links this branch's commits to it.",
    input: z.strictObject({ name: name.describe("A few words"), ...additions }),
    writes: true,
    run: ({ name: typed, ...given }, { repo }): Promise<object> => resultOf(repo, newPlan(repo, typed, given)),
  }),
  tool({
    name: "plan_show",
    description:
      "Call this to resume planned work. With a name it gives that plan or investigation, its progress and its commits; without one it lists them all.",
    input: z.strictObject({ name: name.optional() }),
    async run({ name: typed }, { repo }): Promise<object> {
      if (typed) return showPlan(repo, typed);
      const { plans, warnings } = await listPlans(repo);
      return {
        plans: plans.map(({ name, kind, title, status, active, progress }) => ({
          name,
          kind,
          title,
          status,
          active,
          progress,
        })),
        warnings,
      };
    },
  }),
  tool({
    name: "plan_decide",
    description:
      "Call this when you make one of a plan's decisions, or one that was not planned. Give the choice and its real reason, or defer it. Never invent a reason.",
    input: z.strictObject({
      name: active,
      decision: item.describe("A planned one by its number from 1, or its words; other words make a surprise"),
      choice: words.optional(),
      reason: words.optional(),
      rejected: texts.describe("Options not taken, each with why not"),
      tradeoff: words.optional(),
      paths: z.array(path).max(50).default([]),
      defer: words.describe("Why it is put off, in place of a choice").optional(),
    }),
    writes: true,
    run: ({ name: typed, paths, ...ruling }, { repo }): Promise<object> =>
      resultOf(repo, decide(repo, typed, { ...ruling, paths: paths.map((it) => repoPath(repo, it)).filter(Boolean) })),
  }),
  tool({
    name: "plan_update",
    description: "Call this to tick a plan's tasks, answer one of its questions, or add to it.",
    input: z.strictObject({
      name: active,
      ...additions,
      ...endings,
      done: z.array(item).max(50).default([]).describe("Tasks, each by its number from 1 or its words"),
      answer: z.strictObject({ question: item, text: words }).optional(),
    }),
    writes: true,
    run: ({ name: typed, ...given }, { repo }): Promise<object> => resultOf(repo, updatePlan(repo, typed, given)),
  }),
  tool({
    name: "plan_close",
    description:
      "Call this when the planned work is committed. It writes the outcome, and refuses while a decision is neither made nor deferred. Commit the result.",
    input: z.strictObject({ name: active, ...endings }),
    writes: true,
    run: ({ name: typed, ...given }, { repo }): Promise<object> => resultOf(repo, closePlan(repo, typed, given)),
  }),
];
